package dev.tiller.internal.problem;

import dev.tiller.internal.input.Place;
import dev.tiller.internal.input.Text;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * The lines of a problem's text, for messages. Only their offsets are kept, since they may be many.
 */
final class SourceLines {
  /** A value on more lines than this is no formula, and its lines are not looked for. */
  private static final int MOST_JOINED = 100_000;

  private final String text;
  private final int[] starts;

  SourceLines(String text) {
    this.text = text;
    this.starts = new int[1 + (int) text.chars().filter(c -> c == '\n').count()];
    for (int i = 1; i < starts.length; i++) {
      starts[i] = text.indexOf('\n', starts[i - 1]) + 1;
    }
  }

  /** A line by its number, counted from one; nothing past the end. */
  String line(int number) {
    if (number > starts.length) {
      return "";
    }
    return text.substring(
        starts[number - 1], number < starts.length ? starts[number] - 1 : text.length());
  }

  /** Finds the later lines in a value that YAML has joined them into, from the last one back. */
  List<Text.Line> startsIn(String value, Place first, int lastLine) {
    Deque<Text.Line> found = new ArrayDeque<>();
    int end = value.length();
    for (int number = lastLine;
        number > first.line() && lastLine - first.line() <= MOST_JOINED;
        number--) {
      String line = line(number);
      String words = line.strip();
      while (end > 0 && Character.isWhitespace(value.charAt(end - 1))) {
        end--;
      }
      boolean closesQuote = number == lastLine && (words.endsWith("'") || words.endsWith("\""));
      if (closesQuote && !value.startsWith(words, end - words.length())) {
        words = words.substring(0, words.length() - 1).strip();
      }
      if (!words.isEmpty() && value.startsWith(words, end - words.length())) {
        end -= words.length();
        found.addFirst(
            new Text.Line(end, new Place(first.origin(), number, line.indexOf(words) + 1)));
      }
    }
    return List.copyOf(found);
  }
}
