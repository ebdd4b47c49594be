package dev.tiller.internal.kernel;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.graph.Node;
import dev.tiller.internal.graph.Op;
import java.io.Serializable;

/** A formula whose value is wanted for each row, not summed. It can be sent to a worker. */
public final class RowValues implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Plan plan;
  private final double[][] parameters;

  /** Compiles a formula for one number, in which variables stand only as probes. */
  public RowValues(Node formula, double[] settings) {
    plan = Plan.ofRows(formula);
    parameters = new Outer(plan).parameters(new double[0], settings);
  }

  /** About how many nanoseconds a row takes. */
  public double cost() {
    return plan.cost(1, false);
  }

  /** Creates the buffers for one thread. */
  public Evaluator evaluator() {
    return new Evaluator();
  }

  /** Evaluates the formula for one thread. */
  public final class Evaluator {
    private final int rows = plan.rows().tile();
    private final Tape tape = new Tape(plan.rows(), rows);

    private Evaluator() {
      tape.supply(parameters);
    }

    /** The value in each row of a block. */
    public double[] evaluate(Block block) {
      return evaluate(block, 0, new double[block.rows()][]);
    }

    /** The values in the rows from {@code first} on, each at its own point. */
    public double[] evaluate(Block block, int first, double[][] points) {
      double[] values = new double[points.length];
      for (int done = 0; done < points.length; done += rows) {
        int count = Math.min(rows, points.length - done);
        tape.load(block, first + done, count);
        for (Slot input : tape.inputs) {
          for (int k = 0; k < input.width && input.op == Op.PROBE; k++) {
            for (int r = 0; r < count; r++) {
              input.value[k * count + r] = points[done + r][input.instruction.offset() + k];
            }
          }
        }
        tape.run();
        tape.outputs[0].copyComponent(0, values, done);
      }
      return values;
    }
  }
}
