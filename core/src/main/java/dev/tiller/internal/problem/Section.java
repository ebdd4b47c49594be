package dev.tiller.internal.problem;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Suggestions;
import dev.tiller.internal.input.Text;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A mapping with a fixed set of keys. A key whose value is null counts as left out. */
final class Section {
  private static final Map<String, String> SPELLINGS =
      Map.of("minimise", "minimize", "maximise", "maximize");

  /** Words that other tools use, and that no count of edits would find. */
  private static final Map<String, String> SYNONYMS =
      Map.ofEntries(
          Map.entry("constraints", "subject_to"),
          Map.entry("objective", "minimize"),
          Map.entry("parameters", "constants"),
          Map.entry("min", "lower"),
          Map.entry("max", "upper"),
          Map.entry("init", "start"),
          Map.entry("initial", "start"),
          Map.entry("file", "path"),
          Map.entry("filter", "where"),
          Map.entry("sep", "delimiter"),
          Map.entry("separator", "delimiter"),
          Map.entry("std", "sd"),
          Map.entry("tol", "tolerance"));

  private final Field whole;
  private final Map<String, Field> fields = new HashMap<>();

  /** Refuses the value unless it is a mapping with no other keys than these. */
  Section(Field whole, List<String> keys) {
    this.whole = whole;
    for (Field field : whole.entries("{" + keys.get(0) + ": ...}")) {
      String key = usualSpelling(field.name());
      if (!keys.contains(key)) {
        throw unknown(field, keys);
      }
      if (!field.node().isNull() && fields.put(key, field) != null) {
        throw field.key().error("the key '" + key + "' appears twice, in two spellings.");
      }
    }
  }

  static String usualSpelling(String key) {
    return SPELLINGS.getOrDefault(key, key);
  }

  private BadInputException unknown(Field field, List<String> keys) {
    String name = field.name();
    String synonym = SYNONYMS.getOrDefault(name, "");
    String hint =
        keys.contains(synonym)
            ? " Did you mean '" + synonym + "'?"
            : Suggestions.didYouMean(name, keys);
    if (field.node().isNull() && name.contains(":")) {
      hint = " Put a space after the colon.";
    } else if (field.node().isNull() && hint.isEmpty()) {
      hint = YamlTree.QUOTE_HINT;
    }
    return field
        .key()
        .error(
            "there is no key "
                + Faults.quote(name)
                + (whole.path().isEmpty() ? "" : " in " + whole.path())
                + "."
                + hint
                + " The keys are "
                + String.join(", ", keys)
                + ".");
  }

  Optional<Field> get(String key) {
    return Optional.ofNullable(fields.get(key));
  }

  /** The text of a key, or null if it was left out. */
  @Nullable Text text(String key) {
    return get(key).map(Field::text).orElse(null);
  }

  /** The entries under a key whose own keys are the user's names; none if it was left out. */
  List<Field> entries(String key, String example) {
    return get(key).map(field -> field.entries(example)).orElse(List.of());
  }

  /** The one of these keys that was given, if any; two are refused. */
  Optional<Field> oneOf(String... keys) {
    List<Field> given = Arrays.stream(keys).flatMap(key -> get(key).stream()).toList();
    if (given.size() > 1) {
      throw given
          .get(1)
          .key()
          .error(
              "'"
                  + given.get(0).name()
                  + "' and '"
                  + given.get(1).name()
                  + "' cannot both be given. Remove one.");
    }
    return given.stream().findFirst();
  }
}
