package dev.tiller.internal.oracle;

import dev.tiller.internal.engine.Engine;
import dev.tiller.internal.engine.Job;
import dev.tiller.internal.engine.OracleFailure;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.engine.Stopped;
import dev.tiller.internal.outcome.Archive;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Runs a solve's rounds on its engine, counts the oracle calls, and enforces the budgets. */
public final class Rounds {
  private final Engine engine;
  private final long[] levelSizes;
  private final BooleanSupplier interrupted;
  private final long started = System.nanoTime();
  private volatile double maxSeconds = Double.POSITIVE_INFINITY;
  private double maxCalls = Double.POSITIVE_INFINITY;
  private long calls;
  private long largestSample = 1;

  /** Starts with no budget; the signal keeps a further round from starting. */
  public Rounds(Engine engine, BooleanSupplier interrupted) {
    this.engine = engine;
    this.levelSizes = engine.levelSizes();
    this.interrupted = interrupted;
  }

  /** Starts with no budget and no signal. */
  public Rounds(Engine engine) {
    this(engine, () -> false);
  }

  /** Sets the most calls in all, and the most seconds since this object was made. */
  public void limit(double calls, double seconds) {
    maxCalls = calls;
    maxSeconds = seconds;
  }

  /** Whether the run has been interrupted or is out of time. Any thread may ask. */
  public boolean mustStop() {
    return interrupted() || outOfTime();
  }

  public boolean interrupted() {
    return interrupted.getAsBoolean();
  }

  public boolean outOfTime() {
    return (System.nanoTime() - started) / 1e9 > maxSeconds;
  }

  /** Counts calls that are about to be made, or throws {@link Stopped} if they must not be. */
  public void spend(long count) {
    if (mustStop() || (double) calls + count > maxCalls) {
      throw new Stopped();
    }
    calls += count;
  }

  /** Runs one round, which makes so many calls for each sample. */
  public double[] sum(Job job, Sample sample, int callsPerSample) {
    return sum(job, List.of(sample), callsPerSample).get(0);
  }

  /** Runs one round on several samples. */
  public List<double[]> sum(Job job, List<Sample> samples, int callsPerSample) {
    long count = samples.stream().mapToLong(this::size).sum() * callsPerSample;
    spend(count);
    samples.forEach(sample -> largestSample = Math.max(largestSample, size(sample)));
    return engine.sum(job, samples);
  }

  /** Runs a job that tidies up on as many workers as a few samples reach, whatever has happened. */
  void tidy(Job job) {
    engine.stopWhen(() -> false);
    try {
      engine.sum(job, atLeast(population(), 4096));
    } catch (OracleFailure | Stopped unreachable) {
      // A worker that cannot be reached tidies up by itself, later.
    }
  }

  public long calls() {
    return calls;
  }

  public long largestSample() {
    return largestSample;
  }

  /** Saves or restores the counts. */
  public void archive(Archive archive) {
    calls = archive.total("calls", calls);
    largestSample = archive.total("largest_sample", largestSample);
  }

  /** Sets the count, so that a round that is made again is not counted twice. */
  public void restore(long count) {
    calls = count;
  }

  /** Whether the samples are rows of a table, rather than endless. */
  public boolean tabled() {
    return levelSizes.length > 0;
  }

  /** How many samples there are in a sample. */
  public long size(Sample sample) {
    if (sample instanceof Sample.Level level) {
      return tabled() ? levelSizes[level.level()] : 1;
    }
    return sample instanceof Sample.Range range ? range.count() : ((Sample.Batch) sample).count();
  }

  /** The smallest part of a sample that has at least so many samples, or else all of it. */
  public Sample atLeast(Sample sample, double count) {
    if (sample instanceof Sample.Range range) {
      return new Sample.Range(
          range.first(), (long) Math.min((double) range.count(), Math.ceil(count)));
    }
    int level = ((Sample.Level) sample).level();
    while (level + 1 < levelSizes.length && levelSizes[level + 1] >= count) {
      level++;
    }
    return new Sample.Level(level);
  }

  /** All that there is to sample from: the table, or the first stretch of the endless samples. */
  public Sample population() {
    return tabled() ? Sample.WHOLE : new Sample.Range(0, 1L << 50);
  }
}
