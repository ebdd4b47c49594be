package dev.tiller.internal.adaptive;

import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.oracle.Jackknife;
import dev.tiller.internal.outcome.Archive;

/** The samples of a solve, each about four times the last. */
final class Ladder {
  private static final int GROWTH = 4;

  /** A table this small is solved whole from the start. */
  private static final int SMALL_TABLE = 2000;

  /** Times that endless samples may fail to certify at a size that should be enough. */
  private static final int MOST_RETRIES = 8;

  /** In milliseconds of work. A smaller sample is evaluated on the driver, at next to no cost. */
  private static final double WORTH_SKIPPING = 2;

  private final Task task;
  private int level;
  private long position;
  private long count;
  private long fitted;
  private int retries;

  /** Starts at the smallest useful sample or, for a warm start, near the largest. */
  Ladder(Task task, boolean warm) {
    this.task = task;
    double least =
        task.simulated() ? Math.max(64, 8 * task.size()) : Math.max(256, 10 * task.size());
    if (task.rules().endless()) {
      count = (long) Math.max(least, warm ? 0.25 / Math.pow(task.rules().tolerance(), 2) : 0);
    } else if (task.sampled()
        && !warm
        && (task.samples(Sample.WHOLE) > SMALL_TABLE || task.simulated())) {
      level = ((Sample.Level) task.rounds().atLeast(Sample.WHOLE, least)).level();
    }
  }

  Stage stage() {
    return task.rules().endless()
        ? new Stage(new Sample.Range(position, count), false, fitted)
        : new Stage(new Sample.Level(level), level == 0, 0);
  }

  /** The sample for a last certificate: the table, or at most so many samples that are new. */
  Stage unseen(double most) {
    return task.rules().endless()
        ? new Stage(
            new Sample.Range(
                position + count, (long) Math.max(Depth.GROUPS, Math.min((double) count, most))),
            false,
            fitted)
        : new Stage(Sample.WHOLE, true, 0);
  }

  /** Whether an endless sample is large enough to be believed when it finds no optimum. */
  boolean ample() {
    return task.rules().endless()
        && count >= Math.min(1e5, 1 / Math.pow(task.rules().tolerance(), 2));
  }

  /**
   * Moves to the next sample, or returns false if there is none worth taking.
   *
   * @param noisiness how noisy the gradient is, from zero to one
   * @param calls what is left of the budget
   */
  boolean climb(double noisiness, double calls) {
    if (!task.rules().endless()) {
      level--;
      return true;
    }
    // The residual on a new sample holds its noise and the fit's, and the bound adds Student's t.
    double worst = Math.sqrt(2 * Math.log(2.0 * task.size()));
    double enough =
        Math.pow((Jackknife.T_95 + Math.sqrt(2) * worst) * noisiness / task.rules().tolerance(), 2);
    retries += count >= enough && count * task.rules().tolerance() >= 1 ? 1 : 0;
    double wanted =
        count < enough
            ? Math.min(GROWTH * (double) count, Math.max(enough, 1.5 * count))
            : (ample() ? 1.5 : GROWTH) * count;
    double next = Math.min(wanted, calls / task.oracle().callsPerGradient() / 1.8);
    if (retries > MOST_RETRIES + (ample() ? 0 : MOST_RETRIES) || next < count / 2.0) {
      return false;
    }
    position += count;
    fitted = count;
    count = (long) Math.ceil(next);
    return true;
  }

  /**
   * Passes over a table's next sample, if it is large enough to need a round on Spark and is not
   * among the last three.
   */
  void skip() {
    if (level > 3 && task.milliseconds(new Sample.Level(level - 1), 1) > WORTH_SKIPPING) {
      level--;
    }
  }

  boolean gaveUp() {
    return retries > MOST_RETRIES;
  }

  void archive(Archive archive) {
    level = archive.count("level", level);
    position = archive.total("position", position);
    count = archive.total("count", count);
    fitted = archive.total("fitted", fitted);
    retries = archive.count("retries", retries);
  }
}
