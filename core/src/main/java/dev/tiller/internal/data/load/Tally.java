package dev.tiller.internal.data.load;

import dev.tiller.internal.data.cell.Sign;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.data.plan.Slot;
import dev.tiller.internal.engine.Levels;
import dev.tiller.internal.input.Limits;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/** What was counted while rows were read. Tallies merge to the same result in any order. */
public final class Tally implements Serializable {
  private static final long serialVersionUID = 1L;

  /** So many different values of a text column are remembered, to show if a test never matches. */
  static final int MOST_EXAMPLES = 100;

  /** How often a sign was seen, and where first. */
  public record Sighting(long count, long position, String place, String text)
      implements Serializable {
    private Sighting and(Sighting other) {
      Sighting first = other.position < position ? other : this;
      return new Sighting(count + other.count, first.position, first.place, first.text);
    }
  }

  /** The least and the greatest value of each slot. */
  record Ranges(double[] min, double[] max) implements Serializable {
    static Ranges empty(int slots) {
      Ranges ranges = new Ranges(new double[slots], new double[slots]);
      Arrays.fill(ranges.min, Double.POSITIVE_INFINITY);
      Arrays.fill(ranges.max, Double.NEGATIVE_INFINITY);
      return ranges;
    }

    void include(int slot, double least, double greatest) {
      min[slot] = Math.min(min[slot], least);
      max[slot] = Math.max(max[slot], greatest);
    }
  }

  final long[] rowsAtLevel = new long[Levels.COUNT];
  final Ranges kept;

  /** Over the rows that {@code where} dropped; complete only while no row has been kept. */
  final Ranges dropped;

  final int[] widths;
  final long[] matchesRead;
  final long[] matchesKept;
  final ArrayList<TreeSet<String>> examples = new ArrayList<>();
  final ArrayList<HashSet<String>> levels = new ArrayList<>();
  long rowsRead;
  long rowsDropped;
  long content;
  long placement;
  private final EnumMap<Sign, Sighting> sightings = new EnumMap<>(Sign.class);

  /** The tally of no rows. */
  public Tally(Projection projection) {
    int slots = projection.slots().size();
    kept = Ranges.empty(slots);
    dropped = Ranges.empty(slots);
    widths = new int[slots];
    matchesRead = new long[projection.tests().size()];
    matchesKept = new long[projection.tests().size()];
    for (int text = 0; text < projection.read().text(); text++) {
      examples.add(new TreeSet<>());
    }
    for (int onehot = 0; onehot < projection.onehots().size(); onehot++) {
      levels.add(new HashSet<>());
    }
  }

  /** Adds another partition's tally. */
  public void add(Tally other) {
    rowsRead += other.rowsRead;
    rowsDropped += other.rowsDropped;
    content += other.content;
    placement += other.placement;
    add(rowsAtLevel, other.rowsAtLevel);
    add(matchesRead, other.matchesRead);
    add(matchesKept, other.matchesKept);
    for (int slot = 0; slot < widths.length; slot++) {
      widths[slot] = Math.max(widths[slot], other.widths[slot]);
      kept.include(slot, other.kept.min()[slot], other.kept.max()[slot]);
      dropped.include(slot, other.dropped.min()[slot], other.dropped.max()[slot]);
    }
    for (int text = 0; text < examples.size(); text++) {
      examples.get(text).addAll(other.examples.get(text));
      while (examples.get(text).size() > MOST_EXAMPLES) {
        examples.get(text).pollLast();
      }
    }
    for (int onehot = 0; onehot < levels.size(); onehot++) {
      if (levels.get(onehot).size() <= Limits.ONEHOT_LEVELS) {
        levels.get(onehot).addAll(other.levels.get(onehot));
      }
    }
    for (Map.Entry<Sign, Sighting> seen : other.sightings.entrySet()) {
      sight(seen.getKey(), seen.getValue());
    }
  }

  private static void add(long[] total, long[] part) {
    for (int i = 0; i < total.length; i++) {
      total[i] += part[i];
    }
  }

  void sight(Sign sign, Sighting sighting) {
    Sighting earlier = sightings.get(sign);
    sightings.put(sign, earlier == null ? sighting : earlier.and(sighting));
  }

  /** Where a sign was seen, if it was. */
  public Optional<Sighting> seen(Sign sign) {
    return Optional.ofNullable(sightings.get(sign));
  }

  /** The kept rows at each level. */
  public long[] rowsAtLevel() {
    return rowsAtLevel.clone();
  }

  /** A fingerprint of the kept rows' used cells, which is free of their order. */
  public long content() {
    return content;
  }

  /** One more than the highest index in any sparse slot, whether or not its row was kept. */
  public int widestSparse() {
    return Arrays.stream(widths).max().orElse(0);
  }

  long rowsKept() {
    long rows = 0;
    for (long count : rowsAtLevel) {
      rows += count;
    }
    return rows;
  }

  int width(Slot slot) {
    return slot.width() > 0 ? slot.width() : widths[slot.id()];
  }
}
