package dev.tiller.internal.problem;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Limits;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.input.Suggestions;
import dev.tiller.internal.input.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A problem that can still be changed, key by key. Files, {@code --set} and the Java API all make
 * one, so that a single reader checks them alike. Immutable.
 *
 * @param folder what the file's paths are relative to; empty for the working folder
 * @param text the file's text while nothing has been changed
 */
public record Draft(String name, String folder, Node.Mapping root, @Nullable String text) {
  /** A problem with no keys yet. */
  public static Draft empty(String name) {
    return new Draft(name, "", new Node.Mapping(Map.of(), Place.of(name)), null);
  }

  /** Applies {@code KEY=VALUE} from the command line. */
  public Draft set(String assignment) {
    int sign = assignment.indexOf('=');
    if (sign <= 0) {
      throw Place.of("--set " + Faults.quote(assignment))
          .error("write KEY=VALUE, such as solver.seed=1.");
    }
    String key = assignment.substring(0, sign).strip();
    return set(key, assignment.substring(sign + 1), Place.of("--set " + key));
  }

  /**
   * Sets a key by its dotted path. The value is YAML if it is a well-formed list, mapping or quoted
   * text, and otherwise stands as it is, so that paths and formulas need no second layer of quotes.
   */
  public Draft set(String key, String value, Place place) {
    List<String> path = List.of(key.split("\\.", -1));
    if (path.contains("") || path.size() > Limits.PROBLEM_DEPTH) {
      throw place.error("this is not a key. Write a dotted path, such as solver.seed.");
    }
    if (value.isEmpty()) {
      throw place.error("the value is empty. Give one, or null to remove the key.");
    }
    Node node = new Node.Scalar(new Text(value, place), true);
    if ("[{'\"".indexOf(value.charAt(0)) >= 0) {
      try {
        node = YamlTree.ofOption(value, place.origin());
      } catch (BadInputException notYaml) {
        // A glob such as {a,b}.csv, or a formula such as "F" == sex: it stays text.
      }
    }
    return set(path, node);
  }

  /** Sets a key, or removes it if the value is null. */
  public Draft set(List<String> path, Node value) {
    return new Draft(name, folder, replace(root, path, 0, value), null);
  }

  private static Node.Mapping replace(
      Node.Mapping parent, List<String> path, int depth, Node value) {
    String key = keyIn(parent, path, depth);
    Map<String, Node.Entry> entries = new LinkedHashMap<>(parent.entries());
    Node.Entry old = entries.get(key);
    Place place = value.place();
    if (value.isNull() && old == null) {
      throw place.error(
          "there is no key "
              + Faults.quote(key)
              + " to remove."
              + Suggestions.didYouMean(key, entries.keySet()));
    }
    if (depth < path.size() - 1) {
      Node.Mapping inner =
          old == null ? new Node.Mapping(Map.of(), place) : opened(old, path, depth, place);
      Text name = old == null ? new Text(key, place) : old.key();
      entries.put(key, new Node.Entry(name, replace(inner, path, depth + 1, value)));
    } else if (value.isNull()) {
      entries.remove(key);
    } else {
      entries.put(key, new Node.Entry(new Text(key, place), value));
    }
    return new Node.Mapping(entries, parent.place());
  }

  /** Whether a key is there. */
  public boolean has(List<String> path) {
    Node node = root;
    for (int depth = 0; depth < path.size(); depth++) {
      Node.Entry entry =
          node instanceof Node.Mapping parent
              ? parent.entries().get(keyIn(parent, path, depth))
              : null;
      if (entry == null) {
        return false;
      }
      node = entry.value();
    }
    return true;
  }

  /** A step of a path as the problem spells it, which may be "minimise". */
  private static String keyIn(Node.Mapping parent, List<String> path, int depth) {
    String wanted = path.get(depth);
    Stream<String> given = depth == 0 ? parent.entries().keySet().stream() : Stream.empty();
    return given
        .filter(key -> Section.usualSpelling(key).equals(Section.usualSpelling(wanted)))
        .findFirst()
        .orElse(wanted);
  }

  /** The mapping under an entry, where a variable's bare start stands for {start: ...}. */
  private static Node.Mapping opened(Node.Entry entry, List<String> path, int depth, Place place) {
    Node value = entry.value();
    if (value instanceof Node.Mapping mapping) {
      return mapping;
    }
    if (value.isNull()) {
      return new Node.Mapping(Map.of(), place);
    }
    if (depth == 1 && path.get(0).equals("variables")) {
      Node.Entry start = new Node.Entry(new Text("start", value.place()), value);
      return new Node.Mapping(Map.of("start", start), value.place());
    }
    throw place.error(
        String.join(".", path.subList(0, depth + 1))
            + " has no keys of its own. Set the whole of it.");
  }

  /** Checks the problem. */
  public ProblemSpec spec() {
    return new SpecReader(this).read(false);
  }

  /** Checks the problem, for rows that the caller supplies in place of any that it names. */
  public ProblemSpec specForCallerRows() {
    return new SpecReader(this).read(true);
  }

  /** The problem as YAML. */
  public String source() {
    return text != null ? text : YamlText.of(root);
  }
}
