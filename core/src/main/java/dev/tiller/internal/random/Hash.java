package dev.tiller.internal.random;

/** Counter-based randomness: the same key and counter always give the same bits. */
public final class Hash {
  static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  private Hash() {}

  /** Well-mixed bits for one counter under one key. The result serves as a key in its turn. */
  public static long of(long key, long counter) {
    return mix(mix(key + GOLDEN_RATIO) + counter * GOLDEN_RATIO);
  }

  /** The finaliser of SplitMix64 (Steele, Lea and Flood, 2014). */
  static long mix(long bits) {
    long z = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
