package dev.tiller.internal.kernel;

import java.util.Arrays;

/**
 * What a pass found at one point.
 *
 * @param values the sums of a {@link Plan}
 * @param derivatives their derivatives by the parameters; empty if the pass took none
 */
public record Sums(double[] values, double[] derivatives) {
  /** Leaves no group out. */
  public static final int ALL_GROUPS = -1;

  /** Adds up the groups of one point's part of a round's result, but for one. */
  public static Sums of(Plan plan, Depth depth, double[] round, int point, int omitted) {
    int start = point * PassJob.stride(plan, depth);
    double[] values = collapse(round, start, plan.values(), omitted);
    start += plan.values() * Depth.GROUPS;
    if (depth == Depth.GROUPED_GRADIENTS) {
      return new Sums(values, collapse(round, start, plan.derivatives(), omitted));
    }
    boolean none = depth == Depth.VALUES || omitted != ALL_GROUPS;
    return new Sums(
        values, Arrays.copyOfRange(round, start, start + (none ? 0 : plan.derivatives())));
  }

  /** Adds up entries that are each kept by group, but for one group. */
  public static double[] collapse(double[] grouped, int start, int entries, int omitted) {
    double[] sums = new double[entries];
    for (int i = 0; i < entries; i++) {
      for (int group = 0; group < Depth.GROUPS; group++) {
        sums[i] += group == omitted ? 0 : grouped[start + i * Depth.GROUPS + group];
      }
    }
    return sums;
  }
}
