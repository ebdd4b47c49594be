package dev.tiller.internal.data.load;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.block.BlockBuilder;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.data.plan.Slot;
import dev.tiller.internal.engine.Levels;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Deals the kept rows out to a block for each level, and queues the blocks as they fill. */
final class LevelSorter {
  private final Projection projection;
  private final Tally tally;
  private final Levels levels;
  private final @Nullable Pile[] piles = new Pile[Levels.COUNT];
  private final int[][] rowsOfLevel = new int[Levels.COUNT][Block.CAPACITY];
  private final int[] counts = new int[Levels.COUNT];
  private final Deque<LevelBlock> full = new ArrayDeque<>();

  /** For each onehot, the one copy of each level's text that all rows share. */
  private final List<Map<String, String>> shared = new ArrayList<>();

  private record Pile(BlockBuilder builder, String[][] cells) {}

  LevelSorter(Projection projection, Tally tally) {
    this.projection = projection;
    this.tally = tally;
    this.levels = new Levels(projection.seed());
    for (int onehot = 0; onehot < projection.onehots().size(); onehot++) {
      shared.add(new HashMap<>());
    }
  }

  /** Adds the first {@code count} of the chosen rows. */
  void add(RawRows batch, Block view, int[] chosen, int count) {
    Arrays.fill(counts, 0);
    for (int i = 0; i < count; i++) {
      int level = levels.of(view.position(chosen[i]));
      rowsOfLevel[level][counts[level]++] = chosen[i];
    }
    for (int level = 0; level < Levels.COUNT; level++) {
      tally.rowsAtLevel[level] += counts[level];
      for (int from = 0; from < counts[level]; ) {
        Pile pile = pile(level);
        int to = Math.min(counts[level], from + pile.builder().room());
        addCells(batch, pile, rowsOfLevel[level], from, to);
        pile.builder().append(view, rowsOfLevel[level], from, to);
        if (pile.builder().room() == 0) {
          queue(level, pile);
        }
        from = to;
      }
    }
  }

  /** Queues the blocks that are not full. */
  void finish() {
    for (int level = 0; level < Levels.COUNT; level++) {
      Pile pile = piles[level];
      if (pile != null && pile.builder().rows() > 0) {
        queue(level, pile);
      }
    }
    for (int onehot = 0; onehot < shared.size(); onehot++) {
      tally.levels.get(onehot).addAll(shared.get(onehot).keySet());
      shared.get(onehot).clear();
    }
  }

  @Nullable LevelBlock poll() {
    return full.poll();
  }

  private Pile pile(int level) {
    Pile pile = piles[level];
    if (pile == null) {
      Projection.Extent stored = projection.stored();
      pile =
          new Pile(
              new BlockBuilder(stored.dense(), stored.sparse(), Block.CAPACITY),
              new String[shared.size()][Block.CAPACITY]);
      piles[level] = pile;
    }
    return pile;
  }

  private void addCells(RawRows batch, Pile pile, int[] rows, int from, int to) {
    for (int onehot = 0; onehot < shared.size(); onehot++) {
      Slot slot = projection.onehots().get(onehot);
      Map<String, String> known = shared.get(onehot);
      for (int i = from; i < to; i++) {
        String cell = batch.texts(slot)[rows[i]];
        String earlier = known.putIfAbsent(cell, cell);
        pile.cells()[onehot][pile.builder().rows() + i - from] = earlier == null ? cell : earlier;
      }
      Findings.checkLevelCount(slot, known.size(), projection.origin());
    }
  }

  private void queue(int level, Pile pile) {
    String[][] cells = new String[shared.size()][];
    for (int onehot = 0; onehot < cells.length; onehot++) {
      cells[onehot] = Arrays.copyOf(pile.cells()[onehot], pile.builder().rows());
    }
    full.add(new LevelBlock(level, pile.builder().build(), cells));
  }
}
