package dev.tiller.internal.data.plan;

import dev.tiller.internal.data.cell.Decimals;
import dev.tiller.internal.model.RowFormula;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a worker needs to turn rows of the input into blocks. Dense columns and sparse matrices
 * that only {@code where} uses come last, and are not stored.
 *
 * @param origin what messages call the input
 * @param onehots the text slots whose levels are stored, as further sparse matrices
 * @param conditions the parts of {@code where} that are joined by {@code and}
 */
public record Projection(
    String origin,
    List<Slot> slots,
    Extent read,
    Extent stored,
    List<Test> tests,
    List<Slot> onehots,
    List<Condition> conditions,
    @Nullable Slot weight,
    List<String> na,
    boolean skipMissing,
    Decimals decimals,
    long seed)
    implements Serializable {

  /** How many dense columns, sparse matrices and text columns there are. */
  public record Extent(int dense, int sparse, int text) implements Serializable {}

  /** A comparison of a text slot with a text, whose result goes into a dense column. */
  public record Test(Slot slot, String text, int column) implements Serializable {}

  /** A formula that a row must meet, and the slots that it reads. */
  public record Condition(RowFormula formula, List<Slot> slots) implements Serializable {}
}
