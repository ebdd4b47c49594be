package dev.tiller.internal.data.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.block.BlockBuilder;
import dev.tiller.internal.block.SparseBuilder;
import dev.tiller.internal.block.SparseRows;
import dev.tiller.internal.data.cell.NumberParser;
import dev.tiller.internal.data.cell.Sign;
import dev.tiller.internal.data.cell.Spellings;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.data.plan.Slot;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A batch of rows as a reader delivers them, before any is left out. A missing number is NaN, and
 * missing text is empty. The arrays are reused from batch to batch.
 */
public final class RawRows {
  /** Not a power of two, or the cells of one row would all compete for one set of the cache. */
  private static final int MOST_ROWS = 504;

  private final int capacity;
  private final double[] dense;
  private final SparseBuilder[] sparse;
  private final String[][] texts;
  private final boolean[] kept;
  private final Map<Long, String> complaints = new HashMap<>();
  private final Set<String> na;
  private final NumberParser numbers;
  private final Tally tally;
  private long firstPosition;
  private int rows;

  RawRows(Projection projection, Tally tally) {
    Projection.Extent extent = projection.read();
    this.tally = tally;
    this.capacity = Math.min(MOST_ROWS, BlockBuilder.capacity(extent.dense() + extent.text()));
    this.dense = new double[capacity * extent.dense()];
    this.texts = new String[extent.text()][capacity];
    this.kept = new boolean[capacity];
    this.na = new HashSet<>(projection.na());
    this.numbers = new NumberParser(projection.decimals());
    this.sparse = new SparseBuilder[extent.sparse()];
    for (int matrix = 0; matrix < sparse.length; matrix++) {
      sparse[matrix] = new SparseBuilder();
    }
  }

  /** Empties the batch for rows at consecutive positions from the given one. */
  public void begin(long position) {
    firstPosition = position;
    rows = 0;
    complaints.clear();
    for (SparseBuilder matrix : sparse) {
      matrix.clear();
    }
  }

  /** Ends the batch at this many rows, and tells whether there are any. */
  public boolean end(int count) {
    rows = count;
    return count > 0;
  }

  public int capacity() {
    return capacity;
  }

  public int rows() {
    return rows;
  }

  /** The dense cells: row r of column c is at {@code c * capacity() + r}. */
  public double[] dense() {
    return dense;
  }

  /** Where a sparse slot's rows are added, one after another. */
  public SparseBuilder sparse(Slot slot) {
    return sparse[slot.index()];
  }

  /** Where a text slot's trimmed cells go. */
  public String[] texts(Slot slot) {
    return texts[slot.index()];
  }

  /** Whether a row was kept, once the batch has been sifted. */
  public boolean kept(int row) {
    return kept[row];
  }

  /** Reads a trimmed cell into a number slot. */
  public void parse(Slot slot, int row, String cell, RowReader reader) {
    double value = na.contains(cell) ? Double.NaN : numbers.parse(cell);
    dense[slot.index() * capacity + row] = value;
    Sign news = numbers.takeNews();
    if (news != null) {
      sight(news, row, reader.place(row), cell);
    }
    if (Double.isNaN(value) && !spellsMissing(cell)) {
      reject(slot, row, Complaints.notANumber(slot, cell));
    }
  }

  /** Whether a cell that should hold a number says that it is missing. */
  public boolean spellsMissing(String cell) {
    return na.contains(cell) || Spellings.isMissingNumber(cell);
  }

  /**
   * Puts a value of a typed text column, untrimmed and perhaps null, into a text or number slot.
   */
  public void putText(Slot slot, int row, @Nullable String value, RowReader reader) {
    String cell = value == null ? "" : Spellings.trim(value);
    if (slot.form() == Slot.Form.TEXT) {
      texts(slot)[row] = cell;
    } else {
      parse(slot, row, cell, reader);
    }
  }

  /** Reads a cell into a number slot if it is a plain number, and tells whether it was. */
  public boolean parsePlain(Slot slot, int row, byte[] bytes, int from, int to, RowReader reader) {
    double value = numbers.parsePlain(bytes, from, to);
    dense[slot.index() * capacity + row] = value;
    Sign news = numbers.takeNews();
    if (news != null) {
      sight(news, row, reader.place(row), new String(bytes, from, to - from, UTF_8));
    }
    return !Double.isNaN(value);
  }

  /** Marks a cell of a number or vector slot as missing. It ends a sparse slot's row. */
  public void omit(Slot slot, int row) {
    if (slot.form() == Slot.Form.SPARSE) {
      sparse(slot).add(0, Double.NaN);
      sparse(slot).endRow();
    } else {
      dense[slot.index() * capacity + row] = Double.NaN;
    }
  }

  /** Omits a cell that is at fault: an error, unless {@code where} leaves the row out. */
  public void reject(Slot slot, int row, String complaint) {
    omit(slot, row);
    complaints.put(key(slot, row), complaint);
  }

  /** Records something that a row of this batch shows. */
  public void sight(Sign sign, int row, String place, String text) {
    tally.sight(sign, new Tally.Sighting(1, firstPosition + row, place, text));
  }

  @Nullable String complaint(Slot slot, int row) {
    return complaints.get(key(slot, row));
  }

  boolean[] kept() {
    return kept;
  }

  /** The batch as a block of {@code capacity()} rows, of which the first {@code rows()} count. */
  Block view() {
    SparseRows[] matrices = new SparseRows[sparse.length];
    for (int matrix = 0; matrix < sparse.length; matrix++) {
      matrices[matrix] = sparse[matrix].view();
    }
    return Block.consecutive(capacity, dense, matrices, firstPosition);
  }

  private static long key(Slot slot, int row) {
    return (long) slot.id() << Integer.SIZE | row;
  }
}
