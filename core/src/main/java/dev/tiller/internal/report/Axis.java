package dev.tiller.internal.report;

import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * The scale of one side of a chart.
 *
 * @param low the least position, which on a logarithmic axis is a power of ten's exponent
 * @param step the distance between two ticks, in the same terms
 */
record Axis(boolean logarithmic, double low, double high, double step) {
  /** About how many spaces lie between the ticks. */
  private static final int SPACES = 4;

  /** A range narrower than this share of its values is rounding, and is drawn flat. */
  private static final double FLAT = 1e-9;

  /** An axis that holds these finite values; a logarithmic one needs some above zero. */
  static Axis over(double[] values, boolean preferLogarithmic) {
    boolean logarithmic = preferLogarithmic && Arrays.stream(values).anyMatch(value -> value > 0);
    double[] positions =
        logarithmic
            ? Arrays.stream(values).filter(value -> value > 0).map(Math::log10).toArray()
            : values;
    double least = Arrays.stream(positions).min().orElse(0);
    double most = Arrays.stream(positions).max().orElse(0);
    double space = most / SPACES - least / SPACES;
    if (space <= Math.max(FLAT * Math.abs(most), Double.MIN_NORMAL)) {
      space = Math.abs(most) < Double.MIN_NORMAL || logarithmic ? 1 : Math.abs(most) / SPACES;
    }
    double step = logarithmic ? Math.ceil(space) : round(space);
    double low = Math.floor(least / step) * step;
    return new Axis(logarithmic, low, Math.max(Math.ceil(most / step) * step, low + step), step);
  }

  /** The least of 1, 2, 5 and 10 times a power of ten that is not below the value. */
  private static double round(double value) {
    double power = Math.pow(10, Math.floor(Math.log10(value)));
    double digit = value / power;
    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
  }

  /** Where a value lies, from zero to one. Zero lies at the foot of a logarithmic axis. */
  double share(double value) {
    double position = logarithmic ? (value > 0 ? Math.log10(value) : low) : value;
    return (position / 2 - low / 2) / (high / 2 - low / 2);
  }

  /** The values at the ticks. */
  double[] ticks() {
    long first = Math.round(low / step);
    return LongStream.rangeClosed(first, Math.min(Math.round(high / step), first + 2 * SPACES))
        .mapToDouble(k -> logarithmic ? Math.pow(10, k * step) : k * step)
        .toArray();
  }

  /** A tick's value, with the digits that tell it from its neighbours. */
  String label(double tick) {
    double ratio = logarithmic ? 1 : Math.max(1, Math.abs(tick) / step);
    return Figures.digits(tick, 2 + (int) Math.min(Math.log10(ratio), 15));
  }
}
