package dev.tiller.internal.random;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A SplitMix64 stream that can be moved to any key at no cost. One thread uses it at a time. */
public final class Stream64 implements UniformRandomProvider {
  private final ZigguratSampler.NormalizedGaussian normal =
      ZigguratSampler.NormalizedGaussian.of(this);
  private long state;

  /** Starts the stream of one key. */
  public Stream64(long key) {
    seek(key, 0);
  }

  /** Moves to the stream of one counter under a key. */
  public void seek(long key, long counter) {
    state = Hash.of(key, counter);
  }

  @Override
  public long nextLong() {
    state += Hash.GOLDEN_RATIO;
    return Hash.mix(state);
  }

  /** The next standard normal number. */
  public double nextNormal() {
    return normal.sample();
  }
}
