package dev.tiller.internal.data.load;

import dev.tiller.internal.block.Layout;
import dev.tiller.internal.data.DataSummary;
import dev.tiller.internal.data.Table;
import dev.tiller.internal.data.cell.Decimals;
import dev.tiller.internal.data.plan.Plan;
import dev.tiller.internal.data.plan.Planner;
import dev.tiller.internal.engine.OracleFailure;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.input.Text;
import dev.tiller.internal.problem.DataSpec;
import dev.tiller.internal.problem.ProblemSpec;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Loads a table: the steps that are the same for every input and both engines. */
public final class Loader {
  private Loader() {}

  /** The problem's {@code data} section, or an empty one for rows that a caller supplies. */
  public static DataSpec dataOf(ProblemSpec spec) {
    DataSpec data = spec.data();
    if (data != null) {
      return data;
    }
    Text location = new Text("", Place.of(spec.name()));
    return new DataSpec(
        DataSpec.Kind.CALLER,
        location,
        null,
        List.of(),
        List.of(),
        false,
        null,
        null,
        Map.of(),
        null,
        null,
        null);
  }

  /** The failure of a run whose input, when read again after a loss, is no longer the same. */
  public static OracleFailure dataChanged() {
    return new OracleFailure(
        "The data changed during the run: a lost partition was read again, and its rows were"
            + " different. Solve on files or a table that stay as they are, and write the result of"
            + " a random query to one first.");
  }

  /** Reads an input into a store; a second time only if the rows belie what was assumed of them. */
  public static <I extends Input<I>> Table load(ProblemSpec spec, I first, Store<I> store) {
    DataSpec data = dataOf(spec);
    I input = first;
    Decimals decimals = DecimalJudge.assumed(data, input);
    try {
      while (true) {
        Plan plan = Planner.plan(spec, data, input, decimals);
        Tally tally = store.fill(input, plan.projection());
        Decimals settled = DecimalJudge.settled(decimals, input, tally);
        Optional<I> revised = input.revised(tally);
        boolean misread =
            settled.mark() != decimals.mark() && DecimalJudge.reliedOnAssumption(tally);
        decimals = settled;
        if (revised.isEmpty() && !misread) {
          return table(data, plan, tally, input, decimals, store);
        }
        input = revised.orElse(input);
        store.discard();
      }
    } catch (RuntimeException | Error e) {
      store.discard();
      throw e;
    }
  }

  private static Table table(
      DataSpec data, Plan plan, Tally tally, Input<?> input, Decimals decimals, Store<?> store) {
    Findings findings = new Findings(data, plan, tally);
    findings.check();
    Codes codes = new Codes(tally.levels, plan.projection().decimals());
    Layout layout = plan.layout(tally::width, codes.levels());
    findings.check(layout);
    DataSummary summary = findings.summary(input, decimals, codes);
    return new Table(layout, store.engine(codes), summary);
  }
}
