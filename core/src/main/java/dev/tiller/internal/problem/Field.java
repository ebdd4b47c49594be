package dev.tiller.internal.problem;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Suggestions;
import dev.tiller.internal.input.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;

/**
 * A value in a problem, read as the type that its key calls for.
 *
 * @param path the dotted path of the key, for messages
 * @param key the key as written
 */
record Field(String path, Text key, Node node) {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d[\\d_]*+(\\.\\d*+)?|\\.\\d++)([eE][-+]?\\d++)?");
  private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?\\.?inf(inity)?");

  /** The error for a fault in the value; the message follows the key's path. */
  BadInputException error(String message) {
    return (node.isNull() ? key.place() : node.place()).error(path + " " + message);
  }

  /** The error for a value that breaks a rule, which is worded to follow "must be". */
  BadInputException mustBe(String rule) {
    return mustBe(rule, "");
  }

  BadInputException mustBe(String rule, String hint) {
    return error("must be " + rule + ", not " + found() + "." + hint);
  }

  private String found() {
    if (node instanceof Node.Scalar scalar) {
      return node.isNull() ? "empty" : Faults.quote(scalar.text().value());
    }
    return node instanceof Node.Mapping ? "a mapping" : isList() ? "a list" : "Java code";
  }

  boolean isList() {
    return node instanceof Node.Sequence || node instanceof Node.Numbers;
  }

  /** The items of a list; a single value stands for a list of one. */
  List<Field> items() {
    if (!(node instanceof Node.Sequence list)) {
      return List.of(this);
    }
    return list.items().stream().map(item -> new Field(path, key, item)).toList();
  }

  /** The text, which may be empty or spell null. */
  Text anyText() {
    if (node instanceof Node.Scalar scalar) {
      return scalar.text();
    }
    throw mustBe("text", " Put it in single quotes if it holds brackets or a colon.");
  }

  Text text() {
    if (anyText().value().isEmpty()) {
      throw error("is empty. Give it a value.");
    }
    return anyText();
  }

  List<String> texts() {
    return items().stream().map(item -> item.anyText().value()).toList();
  }

  /** One of a few words, in lower case. */
  String choice(List<String> words) {
    String word = node instanceof Node.Scalar scalar ? scalar.text().value() : "";
    String lower = word.toLowerCase(Locale.ROOT);
    if (!words.contains(lower)) {
      int last = words.size() - 1;
      throw mustBe(
          String.join(", ", words.subList(0, last)) + " or " + words.get(last),
          Suggestions.didYouMean(word, words));
    }
    return lower;
  }

  boolean flag() {
    return choice(List.of("true", "false")).equals("true");
  }

  /** A number, which may be infinite. */
  double number() {
    String text =
        node instanceof Node.Scalar scalar ? scalar.text().value().strip().replace('−', '-') : "";
    if (NUMBER.matcher(text).matches()) {
      return Double.parseDouble(text.replace("_", ""));
    }
    if (INFINITY.matcher(text).matches()) {
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    throw mustBe(
        "a number",
        text.contains(",") ? " Write a decimal point, and no thousands separator." : "");
  }

  double number(DoublePredicate holds, String rule) {
    double value = number();
    if (!holds.test(value)) {
      throw mustBe(rule);
    }
    return value;
  }

  /** A whole number in a range. One beyond the range of a long counts as the nearest long. */
  long whole(long least, long most, String rule) {
    double value = number(v -> v == Math.rint(v) && (long) v >= least && (long) v <= most, rule);
    try {
      return Long.parseLong(anyText().value());
    } catch (NumberFormatException writtenAsDecimal) {
      return (long) value;
    }
  }

  /** A number or a list of them, each of which meets a rule. */
  double[] numbers(DoublePredicate holds, String rule) {
    double[] values =
        node instanceof Node.Numbers given
            ? given.values()
            : items().stream().mapToDouble(item -> item.number(holds, rule)).toArray();
    for (double value : values) {
      if (!holds.test(value)) {
        throw error("must be " + rule + ", not " + value + ".");
      }
    }
    if (values.length == 0) {
      throw error("is an empty list. Give it one number at least.");
    }
    return values;
  }

  /** The entries of a mapping whose keys are the user's own names. */
  List<Field> entries(String example) {
    if (!(node instanceof Node.Mapping mapping)) {
      throw mustBe("a mapping such as " + example);
    }
    List<Field> fields = new ArrayList<>();
    for (Node.Entry entry : mapping.entries().values()) {
      String name = entry.key().value();
      if (name.isBlank()) {
        throw entry.key().error("this entry has no name.");
      }
      fields.add(new Field(path.isEmpty() ? name : path + "." + name, entry.key(), entry.value()));
    }
    return fields;
  }

  /** The key as written. */
  String name() {
    return key.value();
  }
}
