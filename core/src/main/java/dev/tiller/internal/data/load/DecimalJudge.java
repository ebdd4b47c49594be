package dev.tiller.internal.data.load;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.data.cell.Decimals;
import dev.tiller.internal.data.cell.Mark;
import dev.tiller.internal.data.cell.Sign;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Text;
import dev.tiller.internal.problem.DataSpec;
import java.util.Optional;

/** Settles the decimal mark from what the used cells of all rows showed. */
final class DecimalJudge {
  private DecimalJudge() {}

  /** The mark to read with first. */
  static Decimals assumed(DataSpec data, Input<?> input) {
    Text declared = data.decimal();
    return declared != null
        ? new Decimals(Mark.named(declared), true)
        : new Decimals(input.likelyMark().orElse(Mark.POINT), false);
  }

  /**
   * The mark that the rows bear out.
   *
   * @throws BadInputException if they contradict each other, or leave a number in doubt
   */
  static Decimals settled(Decimals assumed, Input<?> input, Tally tally) {
    if (assumed.declared()) {
      return assumed;
    }
    Optional<Tally.Sighting> point = tally.seen(Sign.DECIMAL_POINT);
    Optional<Tally.Sighting> comma = tally.seen(Sign.DECIMAL_COMMA);
    if (point.isPresent() && comma.isPresent()) {
      throw conflict(point.get(), comma.get());
    }
    Optional<Mark> likely = input.likelyMark();
    Optional<Mark> proven = point.map(seen -> Mark.POINT).or(() -> comma.map(seen -> Mark.COMMA));
    Optional<Tally.Sighting> unclear = tally.seen(Sign.UNCLEAR_COMMA);
    if (unclear.isEmpty() && (input.mayGroupWithPoints() || comma.isPresent())) {
      unclear = tally.seen(Sign.UNCLEAR_POINT);
    }
    boolean unsettled =
        proven.isEmpty() ? likely.isEmpty() : likely.isPresent() && !likely.equals(proven);
    if (unclear.isPresent() && unsettled) {
      throw new BadInputException(
          unclear.get().place()
              + ": "
              + Faults.quote(unclear.get().text())
              + " may have a decimal mark or a thousands separator, and the other numbers do not"
              + " settle which. Set data.decimal to point or to comma.");
    }
    return new Decimals(proven.orElse(assumed.mark()), false);
  }

  /** A note on an unclear number, if custom alone, or an unused column, decided how it was read. */
  static Optional<String> note(Decimals decimals, Input<?> input, Tally tally) {
    Mark mark = decimals.mark();
    if (decimals.declared() || tally.seen(mark.proof()).isPresent()) {
      return Optional.empty();
    }
    Mark other = mark == Mark.POINT ? Mark.COMMA : Mark.POINT;
    return tally
        .seen(input.likelyMark().isPresent() ? other.doubt() : mark.doubt())
        .map(
            seen ->
                "Read "
                    + Faults.quote(seen.text())
                    + " at "
                    + seen.place()
                    + " by the decimal "
                    + mark
                    + ". If that is wrong, set data.decimal to "
                    + other
                    + ".");
  }

  /** Whether any number was read by the assumed mark and not by its own form. */
  static boolean reliedOnAssumption(Tally tally) {
    return tally.seen(Sign.UNCLEAR_POINT).isPresent() || tally.seen(Sign.UNCLEAR_COMMA).isPresent();
  }

  private static BadInputException conflict(Tally.Sighting point, Tally.Sighting comma) {
    boolean commaLater = comma.position() >= point.position();
    Tally.Sighting later = commaLater ? comma : point;
    Tally.Sighting earlier = commaLater ? point : comma;
    return new BadInputException(
        later.place()
            + ": "
            + Faults.quote(later.text())
            + " is written for a decimal "
            + (commaLater ? Mark.COMMA : Mark.POINT)
            + ", but "
            + Faults.quote(earlier.text())
            + " at "
            + earlier.place()
            + " for a decimal "
            + (commaLater ? Mark.POINT : Mark.COMMA)
            + ". Write all numbers in one way; data.decimal says which is right.");
  }
}
