package dev.tiller.internal.kernel;

/**
 * The constants of the exponential and the logarithm. The JDK's vector versions of these change
 * their last bit when the JIT compiler reaches them, which would make runs unrepeatable.
 */
public final class Series {
  /** Past this, 2^k is no normal number, and the JDK's exponential takes over. */
  public static final double EXP_RANGE = 708;

  /** Adding this rounds a number to a whole one, which then stands in the low bits. */
  public static final double ROUNDER = 0x1.8p52;

  public static final double LOG2_E = 0x1.71547652b82fep0;

  /** ln 2 in two parts; the first is short, so that its whole multiples are exact. */
  public static final double LN2_HIGH = 0x1.62e42feep-1;

  public static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  /** The bits of √½: a logarithm's argument is scaled into [√½, √2). */
  public static final long ROOT_HALF_BITS = 0x3fe6a09e667f3bcdL;

  public static final long ONE_BITS = 0x3ff0000000000000L;
  public static final long FRACTION_MASK = 0x000fffffffffffffL;
  public static final int FRACTION_BITS = 52;
  public static final int EXPONENT_BIAS = 1023;

  private Series() {}
}
