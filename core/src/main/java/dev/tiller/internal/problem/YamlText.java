package dev.tiller.internal.problem;

import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes nodes back as YAML, so that a report shows the problem that was really solved. */
final class YamlText {
  /** Numbers shown of an array from the Java API, which may hold millions. */
  private static final int LONGEST_ARRAY = 100;

  private static final Pattern BARE_IN_LIST = Pattern.compile("[\\w.+-][\\w.+*()/=-]*+");
  private static final Pattern BARE_ON_LINE = Pattern.compile("(?!- )[\\w.+(/-][^\\p{Cntrl}]*+");

  private YamlText() {}

  static String of(Node.Mapping root) {
    StringBuilder out = new StringBuilder();
    block(root, "", out);
    return out.toString();
  }

  private static void block(Node.Mapping mapping, String indent, StringBuilder out) {
    for (Node.Entry entry : mapping.entries().values()) {
      out.append(indent).append(onLine(entry.key().value())).append(':');
      Node value = entry.value();
      if (value instanceof Node.Mapping inner && !inner.entries().isEmpty()) {
        block(inner, indent + "  ", out.append('\n'));
      } else {
        boolean text = value instanceof Node.Scalar && !value.isNull();
        out.append(' ')
            .append(text ? onLine(((Node.Scalar) value).text().value()) : flow(value))
            .append('\n');
      }
    }
  }

  private static String flow(Node node) {
    if (node instanceof Node.Scalar scalar) {
      return scalar.isNull() ? "null" : inList(scalar.text().value());
    }
    if (node instanceof Node.Sequence list) {
      return list.items().stream().map(YamlText::flow).collect(Collectors.joining(", ", "[", "]"));
    }
    if (node instanceof Node.Mapping mapping) {
      return mapping.entries().values().stream()
          .map(entry -> inList(entry.key().value()) + ": " + flow(entry.value()))
          .collect(Collectors.joining(", ", "{", "}"));
    }
    if (node instanceof Node.Numbers numbers) {
      int length = numbers.values().length;
      return length <= LONGEST_ARRAY
          ? Arrays.toString(numbers.values())
          : "(" + length + " numbers)";
    }
    return "(Java code)";
  }

  private static String inList(String text) {
    return BARE_IN_LIST.matcher(text).matches() && !text.equals("-") ? text : quoted(text);
  }

  private static String onLine(String text) {
    boolean bare =
        BARE_ON_LINE.matcher(text).matches()
            && !(text + " ").contains(": ")
            && !text.contains(" #")
            && !text.endsWith(" ")
            && !text.equals("-");
    return bare ? text : quoted(text);
  }

  private static String quoted(String text) {
    return "'" + text.replace("'", "''").replace('\n', ' ') + "'";
  }
}
