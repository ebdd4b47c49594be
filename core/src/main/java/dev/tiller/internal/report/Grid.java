package dev.tiller.internal.report;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table of text, which the terminal and the page each lay out in their own way.
 *
 * @param alignment a letter for each column: l for words, r for figures
 * @param remark what the table leaves out, or nothing
 */
record Grid(List<String> head, String alignment, List<List<String>> rows, String remark) {
  /** The grid without the columns in which no row has anything to say. */
  Grid withoutEmptyColumns() {
    int[] kept =
        IntStream.range(0, head.size())
            .filter(
                c ->
                    rows.stream()
                        .anyMatch(r -> !r.get(c).isEmpty() && !r.get(c).equals(Figures.NONE)))
            .toArray();
    Function<List<String>, List<String>> cut =
        row -> Arrays.stream(kept).mapToObj(row::get).toList();
    return new Grid(
        cut.apply(head),
        Arrays.stream(kept)
            .mapToObj(c -> alignment.substring(c, c + 1))
            .collect(Collectors.joining()),
        rows.stream().map(cut).toList(),
        remark);
  }

  boolean isFigure(int column) {
    return alignment.charAt(column) == 'r';
  }

  /** The grid in columns of fixed width, after an empty line; nothing if it has no rows. */
  String text() {
    if (rows.isEmpty()) {
      return "";
    }
    List<List<String>> all = Stream.concat(Stream.of(head), rows.stream()).toList();
    int[] widths = new int[head.size()];
    all.forEach(row -> Arrays.setAll(widths, c -> Math.max(widths[c], row.get(c).length())));
    StringBuilder out = new StringBuilder("\n");
    for (List<String> row : all) {
      StringBuilder line = new StringBuilder();
      for (int c = 0; c < widths.length; c++) {
        String cell = row.get(c).replace('\n', ' ');
        String gap = " ".repeat(widths[c] - cell.length());
        line.append("  ").append(isFigure(c) ? gap : cell).append(isFigure(c) ? cell : gap);
      }
      out.append(line.toString().stripTrailing()).append('\n');
    }
    return remark.isEmpty() ? out.toString() : out + "  " + remark + "\n";
  }
}
