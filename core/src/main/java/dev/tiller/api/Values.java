package dev.tiller.api;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Named numbers and vectors: the variables at a point, or the columns and draws of one sample. */
public final class Values {
  private final Map<String, double[]> byName;

  private Values(Map<String, double[]> byName) {
    this.byName = byName;
  }

  /** Copies the named values; a number is an array of length one. */
  public static Values of(Map<String, double[]> values) {
    Map<String, double[]> copy = new LinkedHashMap<>();
    values.forEach((name, numbers) -> copy.put(name, numbers.clone()));
    return new Values(copy);
  }

  /** The names, in the order in which they were declared. */
  public Set<String> names() {
    return Collections.unmodifiableSet(byName.keySet());
  }

  /**
   * The number of this name.
   *
   * @throws IllegalArgumentException if there is none, or it is a longer vector
   */
  public double number(String name) {
    double[] numbers = find(name);
    if (numbers.length != 1) {
      throw new IllegalArgumentException(
          "'" + name + "' has " + numbers.length + " components: use vector().");
    }
    return numbers[0];
  }

  /**
   * A copy of the vector of this name.
   *
   * @throws IllegalArgumentException if there is none
   */
  public double[] vector(String name) {
    return find(name).clone();
  }

  private double[] find(String name) {
    double[] numbers = byName.get(name);
    if (numbers == null) {
      throw new IllegalArgumentException("There is no '" + name + "' among " + names() + ".");
    }
    return numbers;
  }
}
