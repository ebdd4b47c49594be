package dev.tiller.internal.outcome;

/**
 * Saves state to a snapshot, or restores it from one, through the same calls: each takes the
 * present value and returns the value to hold afterwards. No field can then be saved and not
 * restored.
 */
public record Archive(Snapshot snapshot, boolean restoring) {
  public double[] array(String name, double[] value) {
    if (!restoring) {
      snapshot.put(name, value);
    }
    return snapshot.array(name);
  }

  public double[][] rows(String name, double[][] value) {
    if (!restoring) {
      snapshot.putRows(name, value);
    }
    return snapshot.rows(name);
  }

  public double number(String name, double value) {
    return array(name, new double[] {value})[0];
  }

  public int count(String name, int value) {
    return (int) number(name, value);
  }

  public long total(String name, long value) {
    return (long) number(name, (double) value);
  }

  public boolean flag(String name, boolean value) {
    return number(name, value ? 1 : 0) != 0;
  }
}
