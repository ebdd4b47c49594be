package dev.tiller.internal.data.cell;

import java.io.Serializable;

/**
 * How to read a number such as 1,234, whose mark may be decimal or may separate thousands.
 *
 * @param declared whether the user named the mark; if not, every other number is read by its own
 *     form
 */
public record Decimals(Mark mark, boolean declared) implements Serializable {
  /** Points, unless the numbers show otherwise. */
  public static final Decimals USUAL = new Decimals(Mark.POINT, false);
}
