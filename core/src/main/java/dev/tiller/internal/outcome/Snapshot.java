package dev.tiller.internal.outcome;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A solver's whole state as named arrays, which is what a checkpoint stores. Names are part of the
 * checkpoint format. Arrays are shared, not copied.
 */
public final class Snapshot {
  private final Map<String, double[]> entries = new LinkedHashMap<>();

  /** Every entry, in the order in which it was put. */
  public Map<String, double[]> entries() {
    return Collections.unmodifiableMap(entries);
  }

  /** Stores an array, or one number. Counts are exact up to 2^53. */
  public void put(String name, double... values) {
    entries.put(name, values);
  }

  /** Stores the rows of a matrix. */
  public void putRows(String name, double[][] rows) {
    put(name + ".rows", rows.length);
    for (int i = 0; i < rows.length; i++) {
      put(name + "." + i, rows[i]);
    }
  }

  public boolean has(String name) {
    return entries.containsKey(name);
  }

  public double[] array(String name) {
    return requireNonNull(entries.get(name), name);
  }

  public double number(String name) {
    return array(name)[0];
  }

  public double[][] rows(String name) {
    double[][] rows = new double[(int) number(name + ".rows")][];
    Arrays.setAll(rows, i -> array(name + "." + i));
    return rows;
  }
}
