package dev.tiller.internal.outcome;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The place of one named variable or constraint in the flat arrays that hold them all.
 *
 * @param vector whether results show it as a list, even of length one
 * @param labels a name for each component, or none
 */
public record Shape(String name, int offset, int size, boolean vector, List<String> labels)
    implements Serializable {
  /** This name's part of a flat array. */
  public double[] of(double[] flat) {
    return Arrays.copyOfRange(flat, offset, offset + size);
  }

  /** The name of one component, counted within this shape, for a message. */
  public String component(int index) {
    return vector ? name + "[" + (labels.isEmpty() ? index : labels.get(index)) + "]" : name;
  }

  /** The name of the component at an index of the flat array. */
  public static String component(List<Shape> shapes, int flatIndex) {
    Shape shape =
        shapes.stream().filter(s -> flatIndex < s.offset + s.size).findFirst().orElseThrow();
    return shape.component(flatIndex - shape.offset);
  }
}
