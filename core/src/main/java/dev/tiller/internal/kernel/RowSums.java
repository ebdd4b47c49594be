package dev.tiller.internal.kernel;

import dev.tiller.internal.graph.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Adds the values and derivatives of the rows on a tape into a plan's sums. */
final class RowSums {
  /** A slot in which a sweep leaves derivatives, and their place within the total's span. */
  record End(Slot slot, int place) {}

  final Tape tape;
  private final Plan plan;
  private final End[][] ends;

  RowSums(Plan plan, int rows) {
    this.plan = plan;
    tape = new Tape(plan.rows(), rows);
    Map<Integer, List<Slot>> users = new HashMap<>();
    for (Slot slot : tape.slots) {
      Slot parameter = slot.op == Op.PROJECT ? slot.arguments[0] : slot;
      if (parameter.op == Op.PARAMETER) {
        users
            .computeIfAbsent(parameter.instruction.offset(), number -> new ArrayList<>())
            .add(slot);
      }
    }
    ends = new End[plan.totals().size()][];
    for (int t = 0; t < ends.length; t++) {
      Plan.Total total = plan.totals().get(t);
      List<End> found = new ArrayList<>();
      for (int i = 0; i < total.parameters().length; i++) {
        for (Slot slot : users.getOrDefault(total.parameters()[i], List.of())) {
          found.add(new End(slot, total.places()[i]));
        }
      }
      ends[t] = found.toArray(End[]::new);
    }
  }

  End[] ends(int total) {
    return ends[total];
  }

  /** Adds the values; there must be a group for each lane, unless the tape has one row. */
  void addValues(double[] sums, int at, int groups) {
    Tile tile = tape.tile;
    for (int t = 0; t < ends.length; t++) {
      Slot output = tape.outputs[t];
      int base = at + plan.totals().get(t).value() * groups;
      double[] values = output.spread(output.width, tape.scratch.first);
      for (int k = 0; k < output.width; k++) {
        if (tile.laned) {
          Loop.fold(values, k * tile.rows, tile.rows, sums, base + k * groups);
        } else {
          sums[base + k * groups + tile.group] += values[k];
        }
      }
    }
  }

  void addDerivatives(double[] sums, int at, int groups) {
    for (int t = 0; t < ends.length; t++) {
      Plan.Total total = plan.totals().get(t);
      for (int k = 0; k < total.width() && total.span() > 0; k++) {
        tape.differentiate(tape.outputs[t], k);
        flush(t, sums, at + (total.derivative() + k * total.span()) * groups, groups);
      }
    }
  }

  /** Adds what the last sweep left. */
  void flush(int total, double[] sums, int at, int groups) {
    Tile tile = tape.tile;
    for (End end : ends[total]) {
      Slot slot = end.slot();
      int base = at + end.place() * groups;
      if (!slot.touched()) {
        continue;
      }
      if (slot.projection != null) {
        slot.projection.addTransposed(tile, slot.adjoint, sums, base, groups);
      } else if (tile.laned && groups > 1) {
        Elements.addScaled(slot.adjoint, 0, 1, sums, base, slot.adjointSize());
      } else {
        for (int k = 0; k < slot.width; k++) {
          sums[base + k * groups + (tile.group & (groups - 1))] += derivative(slot, k);
        }
      }
    }
  }

  /** One component of a parameter's adjoint, over all lanes. */
  double derivative(Slot parameter, int component) {
    int lanes = tape.tile.laned ? Loops.LANES : 1;
    return parameter.touched() ? Elements.sum(parameter.adjoint, component * lanes, lanes) : 0;
  }
}
