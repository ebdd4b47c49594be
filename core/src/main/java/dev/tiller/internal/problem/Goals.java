package dev.tiller.internal.problem;

import dev.tiller.api.SampleFunction;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Text;
import dev.tiller.internal.storage.LocalStorage;
import java.io.File;
import java.lang.reflect.InvocationTargetException;
import java.util.List;

/** Reads an objective that is a simulator or a Java class. */
final class Goals {
  /** Long enough for a simulator to load its libraries, short enough to notice a hang. */
  private static final double TIMEOUT_SECONDS = 60;

  private Goals() {}

  static ProblemSpec.Goal external(Field field, String folder) {
    Section section = new Section(field, List.of("command", "timeout_seconds", "class"));
    section.oneOf("class", "timeout_seconds");
    Field given =
        section
            .oneOf("command", "class")
            .orElseThrow(() -> field.error("needs a formula, or the key 'command' or 'class'."));
    if (given.name().equals("class")) {
      return new ProblemSpec.CodeGoal(instance(given.text()), given.node().place());
    }
    List<String> words = given.texts();
    if (words.isEmpty()
        || words.get(0).isBlank()
        || (!given.isList() && words.get(0).contains(" "))) {
      throw given.mustBe(
          "a list of the program and its arguments, such as [python3, simulate.py]",
          " No shell reads it.");
    }
    double timeout =
        section
            .get("timeout_seconds")
            .map(seconds -> seconds.number(value -> value > 0, "above zero"))
            .orElse(TIMEOUT_SECONDS);
    // In full, since an executor has a working folder of its own.
    String home =
        LocalStorage.holds(folder)
            ? new File(LocalStorage.plain(folder)).getAbsolutePath()
            : folder;
    return new ProblemSpec.CommandGoal(words, home, timeout, given.node().place());
  }

  /** No code of the class runs until it is known to be an objective. */
  private static SampleFunction instance(Text name) {
    String quoted = Faults.quote(name.value());
    try {
      Class<?> type =
          Class.forName(name.value(), false, Thread.currentThread().getContextClassLoader());
      if (!SampleFunction.class.isAssignableFrom(type)) {
        throw name.error(
            "the class " + quoted + " must implement " + SampleFunction.class.getName() + ".");
      }
      return type.asSubclass(SampleFunction.class).getConstructor().newInstance();
    } catch (ClassNotFoundException absent) {
      throw name.error(
          "there is no class "
              + quoted
              + ". Name its jar in TILLER_CLASSPATH, or give it to spark-submit with --jars.");
    } catch (InvocationTargetException | ExceptionInInitializerError thrown) {
      throw name.error("creating " + quoted + " threw " + thrown.getCause() + ".");
    } catch (ReflectiveOperationException unfit) {
      throw name.error(
          "the class "
              + quoted
              + " must be public, with a public constructor that takes no arguments.");
    } catch (LinkageError broken) {
      throw name.error("the class " + quoted + " cannot be loaded: " + broken + ".");
    }
  }
}
