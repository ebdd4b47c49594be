package dev.tiller.internal.data.plan;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.block.Layout;
import dev.tiller.internal.formula.Mention;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/**
 * What a problem takes from an input.
 *
 * <p>The workers get the projection. The rest stays with the driver, which lays out the fields once
 * the rows have shown the levels of each {@code onehot}.
 */
public final class Plan {
  private final Projection projection;
  private final Map<String, FieldPlan> fields;
  private final Map<Layout.TextTest, Integer> textTests;
  private final Map<Projection.Test, Comparison> comparisons;

  /**
   * Where a text test was first written.
   *
   * @param exclusion whether it only leaves rows out, as {@code where: name != "Total"} does, so
   *     that it makes sense even if no row has the text
   */
  public record Comparison(Mention mention, boolean exclusion) {}

  Plan(
      Projection projection,
      Map<String, FieldPlan> fields,
      Map<Layout.TextTest, Integer> textTests,
      Map<Projection.Test, Comparison> comparisons) {
    this.projection = projection;
    this.fields = fields;
    this.textTests = textTests;
    this.comparisons = comparisons;
  }

  public Projection projection() {
    return projection;
  }

  /** Where one of the projection's tests was written. */
  public Comparison comparison(Projection.Test test) {
    return requireNonNull(comparisons.get(test));
  }

  /**
   * The layout of the stored blocks.
   *
   * @param widths the components of each slot
   * @param levels the levels of each onehot, in order and with the first
   */
  public Layout layout(ToIntFunction<Slot> widths, List<List<String>> levels) {
    List<Layout.Field> onehots = new ArrayList<>();
    for (List<String> all : levels) {
      String prefix = projection.onehots().get(onehots.size()).name().concat("=");
      List<String> labels = all.stream().skip(1).map(prefix::concat).toList();
      int matrix = projection.stored().sparse() + onehots.size();
      onehots.add(
          new Layout.Field(true, List.of(new Layout.Sparse(matrix, labels.size())), labels));
    }
    Map<String, Layout.Field> laidOut = new LinkedHashMap<>();
    for (Map.Entry<String, FieldPlan> field : fields.entrySet()) {
      laidOut.put(field.getKey(), field.getValue().field(widths, onehots));
    }
    Slot weight = projection.weight();
    return new Layout(laidOut, textTests, weight == null ? null : weight.index());
  }
}
