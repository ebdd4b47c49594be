package dev.tiller.internal.data.load;

import dev.tiller.internal.block.SparseRows;
import dev.tiller.internal.data.cell.Decimals;
import dev.tiller.internal.data.cell.NumberParser;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Set;

/** The levels of each {@code onehot}, in their order. */
public final class Codes implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Larger numbers may be different identifiers even where they round to one double. */
  private static final double LARGEST_EXACT = 1e15;

  private final ArrayList<HashMap<String, Integer>> codes = new ArrayList<>();
  private final ArrayList<List<String>> levels = new ArrayList<>();

  private record Level(String cell, double number) {}

  /**
   * Sorts the cells that were found: as numbers if all are numbers, and else by code point.
   * Spellings of one number, such as 1 and 1.0, are one level.
   */
  Codes(List<? extends Set<String>> found, Decimals decimals) {
    for (Set<String> cells : found) {
      List<Level> sorted = sorted(cells, new NumberParser(decimals));
      HashMap<String, Integer> numbered = new HashMap<>();
      List<String> labels = new ArrayList<>();
      Level previous = null;
      for (Level level : sorted) {
        if (previous == null || !areSame(previous, level)) {
          labels.add(level.cell());
        }
        numbered.put(level.cell(), labels.size() - 1);
        previous = level;
      }
      codes.add(numbered);
      levels.add(labels);
    }
  }

  private static List<Level> sorted(Set<String> cells, NumberParser parser) {
    List<Level> all = new ArrayList<>(cells.size());
    for (String cell : cells) {
      // Adding zero turns -0 into 0.
      double number = parser.parse(cell) + 0.0;
      if (Double.isNaN(number)) {
        return cells.stream()
            .sorted(Codes::byCodePoint)
            .map(text -> new Level(text, Double.NaN))
            .toList();
      }
      all.add(new Level(cell, number));
    }
    all.sort(Comparator.comparingDouble(Level::number).thenComparing(Level::cell));
    return all;
  }

  private static boolean areSame(Level a, Level b) {
    return a.number() == b.number() && Math.abs(a.number()) < LARGEST_EXACT;
  }

  private static int byCodePoint(String a, String b) {
    for (int at = 0; at < Math.min(a.length(), b.length()); at++) {
      if (a.charAt(at) != b.charAt(at)) {
        return Integer.compare(a.codePointAt(at), b.codePointAt(at));
      }
    }
    return Integer.compare(a.length(), b.length());
  }

  List<List<String>> levels() {
    return levels;
  }

  /** A row has a one at its level's place, and nothing if its level is the first. */
  SparseRows encode(int onehot, String[] cells) {
    int[] starts = new int[cells.length + 1];
    int[] indices = new int[cells.length];
    int entries = 0;
    for (int row = 0; row < cells.length; row++) {
      Integer code = codes.get(onehot).get(cells[row]);
      if (code == null) {
        throw Loader.dataChanged();
      }
      if (code > 0) {
        indices[entries++] = code - 1;
      }
      starts[row + 1] = entries;
    }
    return new SparseRows(starts, Arrays.copyOf(indices, entries), null);
  }
}
