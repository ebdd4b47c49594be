package dev.tiller.internal.data.load;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.block.SparseRows;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.data.plan.Slot;
import dev.tiller.internal.random.Hash;
import java.util.Arrays;

/**
 * Takes the ranges and fingerprints of the rows that were kept. Checkpoints store the fingerprints,
 * so a change to how they are made would refuse every earlier checkpoint.
 */
final class Census {
  /** Odd, so that a change to one cell always changes its row's hash. */
  private static final long MULTIPLIER = 0x9e3779b97f4a7c15L;

  private static final int ROTATION = 29;

  private final Projection projection;
  private final Tally tally;
  private final int partition;
  private final long[] hashes = new long[Block.CAPACITY];

  Census(Projection projection, Tally tally, int partition) {
    this.projection = projection;
    this.tally = tally;
    this.partition = partition;
  }

  /** Counts the first {@code count} of the chosen rows. */
  void take(RawRows batch, Block view, int[] chosen, int count) {
    Arrays.fill(hashes, 0);
    for (Slot slot : projection.slots()) {
      switch (slot.form()) {
        case TEXT -> texts(batch.texts(slot), chosen, count);
        case SPARSE -> sparse(slot, view.sparse(slot.index()), batch.rows(), chosen, count);
        case NUMBER, DENSE -> {
          for (int column = slot.index(); column < slot.index() + slot.width(); column++) {
            numbers(slot, batch.dense(), column * batch.capacity(), chosen, count);
          }
        }
      }
    }
    for (int test = 0; test < tally.matchesKept.length; test++) {
      int offset = projection.tests().get(test).column() * batch.capacity();
      for (int i = 0; i < count; i++) {
        tally.matchesKept[test] += (long) batch.dense()[offset + chosen[i]];
      }
    }
    for (int i = 0; i < count; i++) {
      tally.content += Hash.of(0, hashes[i]);
      tally.placement += Hash.of(hashes[i] + partition, view.position(chosen[i]));
    }
  }

  private void numbers(Slot slot, double[] cells, int offset, int[] chosen, int count) {
    double min = tally.kept.min()[slot.id()];
    double max = tally.kept.max()[slot.id()];
    long[] rowHashes = hashes;
    for (int i = 0; i < count; i++) {
      double value = cells[offset + chosen[i]];
      // Branches that are almost never taken are faster here than Math.min and Math.max.
      if (value < min) {
        min = value;
      }
      if (value > max) {
        max = value;
      }
      rowHashes[i] = fold(rowHashes[i], Double.doubleToRawLongBits(value));
    }
    tally.kept.include(slot.id(), min, max);
  }

  private void sparse(Slot slot, SparseRows matrix, int rows, int[] chosen, int count) {
    int[] starts = matrix.starts();
    int[] indices = matrix.indices();
    double[] values = requireNonNull(matrix.values());
    int highest = -1;
    for (int entry = 0; entry < starts[rows]; entry++) {
      highest = Math.max(highest, indices[entry]);
    }
    tally.widths[slot.id()] = Math.max(tally.widths[slot.id()], highest + 1);
    double min = 0;
    double max = 0;
    for (int i = 0; i < count; i++) {
      long hash = fold(hashes[i], 1);
      for (int entry = starts[chosen[i]]; entry < starts[chosen[i] + 1]; entry++) {
        double value = values[entry];
        if (value < min) {
          min = value;
        }
        if (value > max) {
          max = value;
        }
        hash = fold(fold(hash, indices[entry]), Double.doubleToRawLongBits(value));
      }
      hashes[i] = hash;
    }
    tally.kept.include(slot.id(), min, max);
  }

  private void texts(String[] cells, int[] chosen, int count) {
    for (int i = 0; i < count; i++) {
      String cell = cells[chosen[i]];
      long hash = fold(hashes[i], cell.length());
      for (int at = 0; at < cell.length(); at++) {
        hash = fold(hash, cell.charAt(at));
      }
      hashes[i] = hash;
    }
  }

  private static long fold(long hash, long bits) {
    return Long.rotateLeft((hash ^ bits) * MULTIPLIER, ROTATION);
  }
}
