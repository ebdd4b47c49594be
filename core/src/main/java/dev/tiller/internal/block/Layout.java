package dev.tiller.internal.block;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where a block keeps each thing that the formulas mention.
 *
 * @param fields columns and vectors, by the name as the formulas spell it
 * @param textTests the dense column that is one where the cell equals the text, and else zero
 * @param weight the dense column of the rows' weights, if they have any
 */
public record Layout(
    Map<String, Field> fields, Map<TextTest, Integer> textTests, @Nullable Integer weight)
    implements Serializable {
  /** The layout of samples with no table. */
  public static final Layout EMPTY = new Layout(Map.of(), Map.of(), null);

  /** The test {@code column == "text"}, with the column's name as the formulas spell it. */
  public record TextTest(String column, String text) implements Serializable {}

  /**
   * A column, or a vector of parts laid end to end.
   *
   * @param labels a name for each component, or none where components are only numbered
   */
  public record Field(boolean vector, List<Part> parts, List<String> labels)
      implements Serializable {
    /** One dense column. */
    public static Field column(int column) {
      return new Field(false, List.of(new Dense(List.of(column))), List.of());
    }

    public int width() {
      return parts.stream().mapToInt(Part::width).sum();
    }
  }

  /** A run of a vector's components that are stored in one way. */
  public sealed interface Part extends Serializable {
    int width();
  }

  /** Dense columns of the block, by number. */
  public record Dense(List<Integer> columns) implements Part {
    @Override
    public int width() {
      return columns.size();
    }
  }

  /** The block's sparse matrix of this number. */
  public record Sparse(int index, int width) implements Part {}
}
