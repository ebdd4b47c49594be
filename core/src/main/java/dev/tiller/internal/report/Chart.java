package dev.tiller.internal.report;

import dev.tiller.api.Progress;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** One figure of the trace against the oracle calls, as inline SVG. */
final class Chart {
  private static final int WIDTH = 360;
  private static final int HEIGHT = 200;
  private static final int TOP = 10;
  private static final int BOTTOM = HEIGHT - 38;
  private static final int RIGHT = WIDTH - 22;

  /** The width of a digit in the labels' font, with a little to spare. */
  private static final int DIGIT_WIDTH = 7;

  /** Up to this many iterations are each marked with a dot. */
  private static final int DOTS = 60;

  /** Calls that span more than this factor get a logarithmic axis, as growing samples do. */
  private static final double WIDE_SPAN = 50;

  private final StringBuilder svg = new StringBuilder();
  private final Axis across;
  private final Axis up;
  private final int left;

  private Chart(Axis across, Axis up) {
    this.across = across;
    this.up = up;
    this.left =
        10
            + DIGIT_WIDTH
                * Arrays.stream(up.ticks())
                    .mapToInt(tick -> up.label(tick).length())
                    .max()
                    .orElse(1);
  }

  /** The figure with its caption; nothing if no iteration has the value. */
  static String of(
      String title,
      List<Trace.Step> trace,
      ToDoubleFunction<Progress> figure,
      boolean logarithmic) {
    List<Progress> known =
        trace.stream()
            .map(Trace.Step::progress)
            .filter(p -> Double.isFinite(figure.applyAsDouble(p)))
            .toList();
    if (known.isEmpty()) {
      return "";
    }
    double[] calls = known.stream().mapToDouble(Progress::oracleCalls).toArray();
    double[] values = known.stream().mapToDouble(figure).toArray();
    Chart chart =
        new Chart(
            Axis.over(calls, calls[calls.length - 1] > WIDE_SPAN * calls[0]),
            Axis.over(values, logarithmic));
    chart.axes();
    chart.line(calls, values);
    boolean zeros = chart.up.logarithmic() && Arrays.stream(values).anyMatch(value -> value <= 0);
    return "<figure><figcaption>"
        + title
        + " <small>last "
        + Figures.digits(values[values.length - 1], 4)
        + (zeros ? "; zero is drawn at the foot" : "")
        + "</small>"
        + "</figcaption><svg viewBox=\"0 0 "
        + WIDTH
        + " "
        + HEIGHT
        + "\" role=\"img\" aria-label=\""
        + title
        + " against oracle calls\">"
        + chart.svg
        + "</svg></figure>\n";
  }

  private void axes() {
    for (double tick : up.ticks()) {
      svg.append("<path class=\"rule\" d=\"M")
          .append(left)
          .append(' ')
          .append(y(tick))
          .append('H')
          .append(RIGHT)
          .append("\"/>");
      text(left - 6, y(tick) + 4, "end", up.label(tick));
    }
    for (double tick : across.ticks()) {
      svg.append("<path class=\"rule\" d=\"M")
          .append(x(tick))
          .append(' ')
          .append(BOTTOM)
          .append("v4\"/>");
      text(x(tick), BOTTOM + 17, "middle", across.label(tick));
    }
    text((left + RIGHT) / 2, HEIGHT - 4, "middle", "oracle calls");
  }

  private void line(double[] calls, double[] values) {
    svg.append("<polyline points=\"");
    for (int i = 0; i < calls.length; i++) {
      svg.append(x(calls[i])).append(',').append(y(values[i])).append(' ');
    }
    svg.append("\"/>");
    for (int i = 0; calls.length <= DOTS && i < calls.length; i++) {
      svg.append("<circle r=\"2.5\" cx=\"")
          .append(x(calls[i]))
          .append("\" cy=\"")
          .append(y(values[i]))
          .append("\"/>");
    }
  }

  private void text(long x, long y, String anchor, String words) {
    svg.append("<text x=\"")
        .append(x)
        .append("\" y=\"")
        .append(y)
        .append("\" text-anchor=\"")
        .append(anchor)
        .append("\">")
        .append(words)
        .append("</text>");
  }

  private long x(double calls) {
    return Math.round(left + (RIGHT - left) * across.share(calls));
  }

  private long y(double value) {
    return Math.round(BOTTOM - (BOTTOM - TOP) * up.share(value));
  }
}
