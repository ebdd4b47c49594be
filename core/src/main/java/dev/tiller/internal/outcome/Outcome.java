package dev.tiller.internal.outcome;

import dev.tiller.api.Status;
import java.util.List;
import java.util.Map;

/**
 * What a solver found, in the user's units and sign. NaN marks a number that does not exist.
 *
 * @param notes further remarks for a person, such as departures from the method's assumptions
 * @param paper figures of {@code method: paper} by their result keys, in order; else empty. A value
 *     is a number, a text, a list of those, or a map of the same kind.
 */
public record Outcome(
    Status status,
    String message,
    double objective,
    List<Shape> variableShapes,
    double[] variables,
    Constraints constraints,
    Certificate certificate,
    Work work,
    List<String> notes,
    Map<String, Object> paper) {

  /**
   * The constraints at the reported point.
   *
   * @param relations "==", "&lt;=" or "&gt;=", one for each shape
   * @param values left side minus right
   * @param met whether each component is within its tolerance
   */
  public record Constraints(
      List<Shape> shapes,
      List<String> relations,
      double[] values,
      double[] shadowPrices,
      boolean[] met) {}

  /**
   * The evidence for the status.
   *
   * @param stationarityBound for endless samples, the upper confidence limit of the stationarity
   * @param violationMargin for endless samples, the widest half-width of a constraint's interval
   */
  public record Certificate(
      double stationarity,
      double violation,
      double theta,
      double penalty,
      long samples,
      double stationarityBound,
      double violationMargin) {}

  /** The effort spent; {@code passes} is the calls over the size of the largest sample. */
  public record Work(long oracleCalls, double passes, int iterations) {}
}
