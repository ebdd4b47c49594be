package dev.tiller.internal.outcome;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Sandwich standard errors.
 *
 * @param variables one for each component; NaN where there is none
 * @param reasons for each component, why it has no error, or else empty text
 * @param objective that of the optimal value; NaN if there is none
 */
public record StandardErrors(double[] variables, List<String> reasons, double objective) {
  /** No error for any of the variables, for one reason. */
  public static StandardErrors none(int size, String reason, double objective) {
    double[] errors = new double[size];
    Arrays.fill(errors, Double.NaN);
    return new StandardErrors(errors, Collections.nCopies(size, reason), objective);
  }
}
