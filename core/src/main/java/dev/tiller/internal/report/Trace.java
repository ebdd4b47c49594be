package dev.tiller.internal.report;

import dev.tiller.api.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The iterations of a run. A long run keeps evenly spaced ones and its latest, in bounded room. */
public final class Trace {
  /** More points than a chart can show, and few enough to go into every checkpoint. */
  static final int CAPACITY = 2_000;

  /** One iteration, and the seconds of solving up to it. */
  public record Step(Progress progress, double seconds) {}

  private final List<Step> kept;
  private @Nullable Step latest;
  private long seen;
  private long stride = 1;

  /** A trace that goes on from these steps. */
  public Trace(List<Step> earlier) {
    this.kept = new ArrayList<>(earlier);
  }

  public void add(Step step) {
    if (kept.size() >= CAPACITY) {
      List<Step> half = IntStream.range(0, kept.size() / 2).mapToObj(i -> kept.get(2 * i)).toList();
      kept.clear();
      kept.addAll(half);
      stride *= 2;
    }
    boolean keep = seen++ % stride == 0;
    if (keep) {
      kept.add(step);
    }
    latest = keep ? null : step;
  }

  public List<Step> steps() {
    return Stream.concat(kept.stream(), Stream.ofNullable(latest)).toList();
  }
}
