package dev.tiller.internal.simulator;

import dev.tiller.api.Values;
import dev.tiller.internal.engine.OracleFailure;
import dev.tiller.internal.outcome.Shape;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Converts between flat arrays and the named values that the user's Java code sees. */
public final class Named {
  private Named() {}

  public static Values values(List<Shape> shapes, double[] flat) {
    Map<String, double[]> named = new LinkedHashMap<>();
    shapes.forEach(shape -> named.put(shape.name(), shape.of(flat)));
    return Values.of(named);
  }

  /** A gradient laid end to end. */
  public static double[] flat(List<Shape> shapes, Values gradient) {
    double[] flat = new double[shapes.stream().mapToInt(Shape::size).sum()];
    for (Shape shape : shapes) {
      double[] part = gradient.vector(shape.name());
      if (part.length != shape.size()) {
        throw new IllegalArgumentException(
            "The gradient of '"
                + shape.name()
                + "' has "
                + part.length
                + " components, not "
                + shape.size()
                + ".");
      }
      System.arraycopy(part, 0, flat, shape.offset(), part.length);
    }
    return flat;
  }

  /** Runs the user's code, and turns what it throws into a failure that says where. */
  public static <T> T call(String title, Supplier<T> code) {
    try {
      return code.get();
    } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError thrown) {
      StackTraceElement[] frames = thrown.getStackTrace();
      throw new OracleFailure(
          "The code of "
              + title
              + " threw "
              + thrown
              + (frames.length > 0 ? " at " + frames[0] : "")
              + ".");
    }
  }
}
