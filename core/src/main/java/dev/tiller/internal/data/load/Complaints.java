package dev.tiller.internal.data.load;

import dev.tiller.internal.data.cell.Decimals;
import dev.tiller.internal.data.cell.NumberParser;
import dev.tiller.internal.data.cell.Shown;
import dev.tiller.internal.data.plan.ColumnNames;
import dev.tiller.internal.data.plan.Slot;
import dev.tiller.internal.input.Faults;
import java.util.regex.Pattern;

/** What to tell the user about a cell that cannot be used. */
public final class Complaints {
  private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?inf(inity)?");

  private Complaints() {}

  /** For a vector cell whose length is not that of the column's first. */
  public static String wrongLength(Slot slot, int length) {
    return column(slot)
        + " has a vector of "
        + Shown.count(length, "component")
        + " here, and of "
        + slot.width()
        + " in its first row. All must have the same length.";
  }

  /** For a sparse vector whose indices do not ascend within its size. */
  static String disordered(Slot slot) {
    return column(slot)
        + " has a sparse vector here whose indices are repeated, out of order or beyond its size.";
  }

  static String notANumber(Slot slot, String cell) {
    String found = column(slot) + " holds " + Faults.quote(cell) + ", which is not a number. ";
    if (ColumnNames.loosely(cell).equals(ColumnNames.loosely(slot.name()))) {
      return found + "The header seems to be repeated here: remove it.";
    }
    if (INFINITY.matcher(cell).matches()) {
      return infinite(slot);
    }
    if (!Double.isNaN(new NumberParser(Decimals.USUAL).parse(cell))) {
      return found + "It does not fit the mark that data.decimal names.";
    }
    if (cell.chars().anyMatch(Character::isDigit) && !cell.startsWith("#")) {
      found +=
          "A number stands alone, with no unit, currency sign or brackets, and its sign first. ";
    }
    return found
        + "If it stands for a missing cell, list it under data.na. To use a text column, compare"
        + " it with a text in quotes, or put it in a vector with onehot().";
  }

  static String infinite(Slot slot) {
    return column(slot)
        + " holds an infinite number. Correct it, or leave the row out with data.where.";
  }

  static String missing(Slot slot) {
    return column(slot)
        + " has a missing value. Fill it in, or set data.missing to skip to leave out such rows.";
  }

  static String negativeWeight(Slot slot, double weight) {
    return "the weight in "
        + column(slot)
        + " is negative ("
        + Shown.number(weight)
        + "). Weights must be zero or more; data.where can leave such rows out.";
  }

  private static String column(Slot slot) {
    return "the column " + Faults.quote(slot.name());
  }
}
