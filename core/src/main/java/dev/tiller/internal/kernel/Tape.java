package dev.tiller.internal.kernel;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.graph.Op;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Runs a program over a tile of rows, one tight loop for each operation, and sweeps back for the
 * derivatives. A program with no rows is the case of one row. It belongs to one thread, and
 * allocates nothing once it has run.
 */
final class Tape {
  final Tile tile;
  final Slot[] outputs;

  /** The variables, settings, parameters, probes and totals, which the caller supplies. */
  final Slot[] inputs;

  final Slot[] slots;
  final Scratch scratch;
  private final Runnable[] fixed;
  private final Runnable[] varying;
  private final Runnable[] afterProjections;

  /** For each slot, the action that hands on its adjoint; null where a sweep ends. */
  private final @Nullable Runnable[] handOn;

  private final Slot[] ends;
  private final Backward backward;

  /** Σ |adjoint x value| over a sweep, which bounds its rounding error in units of the last bit. */
  double termSum;

  /** The largest share of that sum from one instruction. */
  double largestTerm;

  Tape(Program program, int rows) {
    tile = new Tile(rows > 1);
    slots = new Slot[program.instructions().size()];
    Map<Integer, Deque<double[]>> pool = new HashMap<>();
    int widest = 1;
    for (int i = 0; i < slots.length; i++) {
      slots[i] = new Slot(program.instructions().get(i), slots, tile, rows, pool);
      if (slots[i].op != Op.PROJECT) {
        for (Slot argument : slots[i].arguments) {
          widest = Math.max(widest, Math.max(slots[i].width, argument.width));
        }
      }
    }
    scratch = new Scratch(widest * rows);
    Forward forward = new Forward(tile, scratch);
    backward = new Backward(tile, scratch);
    outputs = Arrays.stream(program.outputs()).mapToObj(i -> slots[i]).toArray(Slot[]::new);
    inputs = select(Tape::supplied);
    fixed = actions(forward, Tape::sameAtEveryPoint);
    varying = actions(forward, slot -> !sameAtEveryPoint(slot));
    afterProjections = actions(forward, slot -> !sameAtEveryPoint(slot) && slot.op != Op.PROJECT);
    handOn = new Runnable[slots.length];
    for (int i = 0; i < slots.length; i++) {
      if (slots[i].arguments.length > 0 && slots[i].op != Op.PROJECT) {
        handOn[i] = backward.action(slots[i]);
      }
    }
    ends = select(slot -> slot.active && (supplied(slot) || slot.op == Op.PROJECT));
  }

  private Slot[] select(Predicate<Slot> test) {
    return Arrays.stream(slots).filter(test).toArray(Slot[]::new);
  }

  private static boolean supplied(Slot slot) {
    return switch (slot.op) {
      case VARIABLE, SETTING, PARAMETER, PROBE, TOTAL -> true;
      default -> false;
    };
  }

  private static boolean sameAtEveryPoint(Slot slot) {
    return slot.perRow && !slot.instruction.varies();
  }

  private Runnable[] actions(Forward forward, Predicate<Slot> test) {
    return Arrays.stream(slots)
        .filter(slot -> slot.op != Op.CONSTANT && !supplied(slot) && test.test(slot))
        .map(forward::action)
        .toArray(Runnable[]::new);
  }

  /** So many kinds of action pass through here that the JIT compiler copies none into a caller. */
  static void perform(Runnable[] actions) {
    for (Runnable action : actions) {
      action.run();
    }
  }

  /** Hands a program over rows its parameters. */
  void supply(double[][] parameters) {
    for (Slot input : inputs) {
      if (input.op == Op.PARAMETER) {
        input.value = parameters[input.instruction.offset()];
      }
    }
  }

  /** Copies one kind of input from its flat array. */
  void supply(Op kind, double[] flat) {
    for (Slot input : inputs) {
      if (input.op == kind) {
        System.arraycopy(flat, input.instruction.offset(), input.value, 0, input.width);
      }
    }
  }

  /** Moves to some rows, and computes what is the same at every point. Parameters come first. */
  void load(Block block, int first, int rows) {
    tile.block = block;
    tile.first = first;
    tile.rows = rows;
    perform(fixed);
  }

  /** Computes the outputs. */
  void run() {
    perform(varying);
  }

  /** Computes the outputs again from the projections as they stand. */
  void replay() {
    perform(afterProjections);
  }

  /** Forgets the adjoints of the last sweep. */
  void clear() {
    for (Slot end : ends) {
      end.release();
    }
  }

  /**
   * Differentiates one component of an output, summed over the rows. The adjoints are left in the
   * inputs and projections. A branch that is not taken can put 0 x NaN in them: the sweep is then
   * made again, with care.
   */
  void differentiate(Slot output, int component) {
    for (int attempt = 0; attempt < 2; attempt++) {
      clear();
      Arrays.fill(output.touch(), component * tile.rows, (component + 1) * tile.rows, 1);
      sweep(attempt > 0, false);
      double check = 0;
      for (Slot end : ends) {
        check += end.touched() ? scratch.sum(end.adjoint, end.adjointSize()) : 0;
      }
      if (!Double.isNaN(check)) {
        return;
      }
    }
  }

  /** Hands back the adjoints that the caller has put in the outputs. */
  void sweep(boolean careful, boolean measure) {
    backward.careful = careful;
    termSum = 0;
    largestTerm = 0;
    for (int i = slots.length - 1; i >= 0; i--) {
      Slot slot = slots[i];
      if (slot.touched()) {
        if (measure) {
          measure(slot);
        }
        Runnable action = handOn[i];
        if (action != null) {
          action.run();
          slot.release();
        }
      }
    }
  }

  private void measure(Slot slot) {
    double sum = 0;
    for (int k = 0; k < slot.width; k++) {
      double term = Math.abs(slot.adjoint[k] * slot.value[k]);
      sum += Double.isFinite(term) ? term : 0;
    }
    termSum += sum;
    largestTerm = Math.max(largestTerm, sum);
  }
}
