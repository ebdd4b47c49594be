package dev.tiller.internal.data.load;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.block.Layout;
import dev.tiller.internal.data.DataSummary;
import dev.tiller.internal.data.cell.Decimals;
import dev.tiller.internal.data.cell.Mark;
import dev.tiller.internal.data.cell.Shown;
import dev.tiller.internal.data.cell.Sign;
import dev.tiller.internal.data.plan.Plan;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.data.plan.Slot;
import dev.tiller.internal.formula.Formula;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Limits;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.input.Suggestions;
import dev.tiller.internal.problem.DataSpec;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Judges a table as a whole, once every row is read, and describes it. */
final class Findings {
  private final DataSpec data;
  private final Plan plan;
  private final Projection projection;
  private final Tally tally;

  Findings(DataSpec data, Plan plan, Tally tally) {
    this.data = data;
    this.plan = plan;
    this.projection = plan.projection();
    this.tally = tally;
  }

  static void checkLevelCount(Slot slot, int levels, String origin) {
    if (levels > Limits.ONEHOT_LEVELS) {
      throw Place.of(origin)
          .error(
              "the column "
                  + Faults.quote(slot.name())
                  + " has more than "
                  + Shown.count(Limits.ONEHOT_LEVELS, "different value")
                  + ", which is the limit for onehot(). Group its rare values, or use it as a"
                  + " number.");
    }
  }

  /** Refuses a table that cannot be what the user meant. */
  void check() {
    Place origin = Place.of(projection.origin());
    if (tally.rowsRead == 0) {
      throw origin.error("there are no rows of data.");
    }
    for (int test = 0; test < tally.matchesRead.length; test++) {
      if (tally.matchesRead[test] == 0) {
        checkUnmatched(projection.tests().get(test));
      }
    }
    if (tally.rowsKept() == 0) {
      throw noRowsLeft(origin);
    }
    Slot weight = projection.weight();
    if (weight != null && tally.kept.max()[weight.id()] == 0) {
      throw origin.error(
          "every weight in the column "
              + Faults.quote(weight.name())
              + " is zero, so no row counts.");
    }
    for (int onehot = 0; onehot < tally.levels.size(); onehot++) {
      checkLevelCount(
          projection.onehots().get(onehot), tally.levels.get(onehot).size(), projection.origin());
    }
  }

  /** Refuses a vector that has turned out to have no components, or too many. */
  void check(Layout layout) {
    for (Map.Entry<String, Layout.Field> field : layout.fields().entrySet()) {
      long width = 0;
      for (Layout.Part part : field.getValue().parts()) {
        width += part.width();
      }
      String vector = "the vector " + Faults.quote(field.getKey());
      if (width == 0) {
        throw data.location()
            .error(
                vector
                    + " has no components"
                    + (data.vectors().containsKey(field.getKey())
                        ? ": onehot() drops the first level, and the rows have no other."
                        : " in any row."));
      }
      if (width > Limits.VECTOR_SIZE) {
        throw data.location()
            .error(vector + " has more than " + Shown.count(Limits.VECTOR_SIZE, "component") + ".");
      }
    }
  }

  private void checkUnmatched(Projection.Test test) {
    Set<String> examples = tally.examples.get(test.slot().index());
    Plan.Comparison comparison = plan.comparison(test);
    if (!comparison.exclusion() || examples.stream().anyMatch(test.text()::equalsIgnoreCase)) {
      throw comparison
          .mention()
          .error(
              neverMatches(test)
                  + " in "
                  + projection.origin()
                  + "."
                  + Suggestions.didYouMean(test.text(), examples)
                  + " It holds "
                  + Shown.list(examples)
                  + ".");
    }
  }

  private static String neverMatches(Projection.Test test) {
    return "the column "
        + Faults.quote(test.slot().name())
        + " is never "
        + Faults.quote(test.text());
  }

  private BadInputException noRowsLeft(Place origin) {
    Formula where = data.where();
    Optional<Tally.Sighting> skipped = tally.seen(Sign.SKIPPED_ROW);
    String read = Shown.count(tally.rowsRead, "row");
    if (skipped.isPresent() || where == null) {
      return origin.error(
          "none of the "
              + read
              + " is left. "
              + (tally.rowsDropped > 0 ? "data.where left out " + tally.rowsDropped + ". " : "")
              + skipped.map(Findings::skippedNote).orElse(""));
    }
    Set<String> found = new LinkedHashSet<>();
    for (Projection.Condition condition : projection.conditions()) {
      condition.slots().forEach(slot -> found.add(valuesOf(slot)));
    }
    return where
        .text()
        .error(
            "data.where keeps none of the "
                + read
                + " of "
                + projection.origin()
                + "."
                + String.join("", found));
  }

  private String valuesOf(Slot slot) {
    String column = " The column " + Faults.quote(slot.name());
    if (slot.form() == Slot.Form.TEXT) {
      return column + " holds " + Shown.list(tally.examples.get(slot.index())) + ".";
    }
    double min = tally.dropped.min()[slot.id()];
    double max = tally.dropped.max()[slot.id()];
    return min > max
        ? ""
        : column + " runs from " + Shown.number(min) + " to " + Shown.number(max) + ".";
  }

  /** What the load found. */
  DataSummary summary(Input<?> input, Decimals decimals, Codes codes) {
    Map<String, String> detected = new LinkedHashMap<>(input.detected(tally));
    if (detected.containsKey("delimiter") || decimals.mark() != Mark.POINT) {
      detected.put("decimal", decimals.mark().toString());
    }
    List<String> notes = notes();
    DecimalJudge.note(decimals, input, tally).ifPresent(notes::add);
    return new DataSummary(
        data.kind() == DataSpec.Kind.CALLER ? projection.origin() : data.location().value(),
        tally.rowsRead,
        tally.rowsKept(),
        tally.rowsDropped,
        tally.seen(Sign.SKIPPED_ROW).map(Tally.Sighting::count).orElse(0L),
        detected,
        columns(codes),
        notes,
        tally.content,
        tally.placement);
  }

  private List<DataSummary.Column> columns(Codes codes) {
    List<DataSummary.Column> columns = new ArrayList<>();
    long rows = tally.rowsKept();
    for (Slot slot : projection.slots()) {
      if (slot.form() != Slot.Form.TEXT) {
        String vector = slot.form() == Slot.Form.SPARSE ? "sparse vector of " : "vector of ";
        String kind = slot.form() == Slot.Form.NUMBER ? "number" : vector + tally.width(slot);
        columns.add(
            new DataSummary.Column(
                slot.name(), kind, rows, tally.kept.min()[slot.id()], tally.kept.max()[slot.id()]));
      }
    }
    for (int onehot = 0; onehot < projection.onehots().size(); onehot++) {
      String kind = "text with " + Shown.count(codes.levels().get(onehot).size(), "level");
      columns.add(textColumn(projection.onehots().get(onehot), kind, rows));
    }
    for (int number = 0; number < projection.tests().size(); number++) {
      Projection.Test test = projection.tests().get(number);
      String kind = "text equal to " + Faults.quote(test.text());
      columns.add(textColumn(test.slot(), kind, tally.matchesKept[number]));
    }
    return columns;
  }

  private static DataSummary.Column textColumn(Slot slot, String kind, long count) {
    return new DataSummary.Column(slot.name(), kind, count, Double.NaN, Double.NaN);
  }

  private List<String> notes() {
    List<String> notes = new ArrayList<>();
    for (Sign sign : Sign.values()) {
      Optional<Tally.Sighting> seen = tally.seen(sign);
      String note = seen.isPresent() ? note(sign, seen.get()) : null;
      if (note != null) {
        notes.add(note);
      }
    }
    for (int number = 0; number < projection.tests().size(); number++) {
      Projection.Test test = projection.tests().get(number);
      if (tally.matchesRead[number] == 0) {
        notes.add("A test in data.where leaves nothing out: " + neverMatches(test) + ".");
      } else if (tally.matchesKept[number] == 0 && test.column() < projection.stored().dense()) {
        notes.add("In the rows that were kept, " + neverMatches(test) + ".");
      }
    }
    return notes;
  }

  private static @Nullable String note(Sign sign, Tally.Sighting seen) {
    String first = " (the first at " + seen.place() + ")";
    return switch (sign) {
      case SKIPPED_ROW -> skippedNote(seen);
      case LEGACY_TEXT ->
          "The text "
              + Faults.quote(seen.text())
              + " at "
              + seen.place()
              + " is not UTF-8, and was read as Windows-1252. If it looks wrong, set data.encoding.";
      case COMMENT -> "Skipped " + Shown.count(seen.count(), "comment line") + first + ".";
      case HASH_ROW ->
          "Read "
              + Shown.count(seen.count(), "row")
              + " beginning with '#' as data"
              + first
              + ". A line with all the cells of a row is not taken for a comment.";
      case TOTAL_LABEL ->
          "Read "
              + Shown.count(seen.count(), "row")
              + " labelled like "
              + Faults.quote(seen.text())
              + " as data"
              + first
              + ". If they sum other rows, leave them out with data.where.";
      case DECIMAL_POINT, DECIMAL_COMMA, UNCLEAR_POINT, UNCLEAR_COMMA, INDEX_ZERO -> null;
    };
  }

  private static String skippedNote(Tally.Sighting seen) {
    return "Skipped "
        + Shown.count(seen.count(), "row")
        + " with a missing cell (the first at "
        + seen.place()
        + ", in the column "
        + Faults.quote(seen.text())
        + ").";
  }
}
