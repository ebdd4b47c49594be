package dev.tiller.internal.kernel;

import dev.tiller.internal.graph.Op;
import dev.tiller.internal.random.Hash;

/** The driver's part of a plan: parameters before a pass, and the chain rule after it. */
public final class Outer {
  private final Plan plan;
  private final Tape parameters;
  private final Tape outer;
  private int variables;
  private double[] derivatives = new double[0];

  /** Creates the buffers for one thread. */
  public Outer(Plan plan) {
    this.plan = plan;
    parameters = new Tape(plan.parameters(), 1);
    outer = new Tape(plan.outer(), 1);
  }

  private static void run(Tape tape, double[] x, double[] settings) {
    tape.supply(Op.VARIABLE, x);
    tape.supply(Op.SETTING, settings);
    tape.run();
  }

  /** What a pass at this point needs. */
  public double[][] parameters(double[] x, double[] settings) {
    run(parameters, x, settings);
    double[][] values = new double[parameters.outputs.length][];
    for (int i = 0; i < values.length; i++) {
      values[i] = parameters.outputs[i].value.clone();
    }
    return values;
  }

  /** Moves to a point, and returns the results there, laid end to end. */
  public double[] evaluate(double[] x, double[] settings, Sums sums) {
    variables = x.length;
    derivatives = sums.derivatives();
    if (derivatives.length > 0) {
      run(parameters, x, settings);
    }
    outer.supply(Op.TOTAL, sums.values());
    run(outer, x, settings);
    int length = 0;
    for (Slot output : outer.outputs) {
      length += output.width;
    }
    double[] results = new double[length];
    int at = 0;
    for (Slot output : outer.outputs) {
      System.arraycopy(output.value, 0, results, at, output.width);
      at += output.width;
    }
    return results;
  }

  /** The gradient of a weighted sum of the leading results, at the point last evaluated. */
  public double[] gradient(double[] weights) {
    double[] bySum = sweepOuter(weights);
    double[] gradient = new double[variables];
    collect(outer, gradient);
    seedParameters(derivatives, 0, bySum);
    parameters.sweep(true, true);
    collect(parameters, gradient);
    return gradient;
  }

  /** The size of the largest term in the last gradient's result. */
  public double largestTerm() {
    return Math.max(outer.largestTerm, parameters.largestTerm);
  }

  /** A bound on the rounding error of the last gradient's result, outside the rows. */
  public double roundingError() {
    return Math.ulp(1.0) * (outer.termSum + parameters.termSum);
  }

  /**
   * Carries a diagonal of a {@link Depth#DIAGONALS} pass from the parameters to the variables. It
   * is exact where each variable feeds one parameter, and right on average elsewhere.
   *
   * @param squares whether to carry the squares of the derivatives rather than their slopes
   */
  public double[] diagonal(double[] weights, double[] round, boolean squares) {
    double[] bySum = sweepOuter(weights);
    if (squares) {
      Elementwise.MULTIPLY.apply(bySum, bySum, bySum, bySum.length);
    }
    seedParameters(
        round, plan.values() * Depth.GROUPS + plan.derivatives() * (squares ? 1 : 2), bySum);
    for (int p = 0; p < parameters.outputs.length; p++) {
      Slot output = parameters.outputs[p];
      for (int k = 0; k < output.width && output.touched(); k++) {
        output.adjoint[k] =
            Math.copySign(Math.sqrt(Math.abs(output.adjoint[k])), (double) Hash.of(p, k));
      }
    }
    parameters.sweep(true, false);
    double[] diagonal = new double[variables];
    collect(parameters, diagonal);
    Elementwise.MULTIPLY.apply(diagonal, diagonal, diagonal, variables);
    return diagonal;
  }

  /** Returns the derivative by each sum. */
  private double[] sweepOuter(double[] weights) {
    outer.clear();
    int at = 0;
    for (Slot output : outer.outputs) {
      for (int k = 0; k < output.width && at < weights.length; k++, at++) {
        if (output.active && weights[at] != 0) {
          output.touch()[k] += weights[at];
        }
      }
    }
    outer.sweep(true, true);
    double[] bySum = new double[plan.values()];
    for (Slot input : outer.inputs) {
      if (input.op == Op.TOTAL && input.touched()) {
        System.arraycopy(input.adjoint, 0, bySum, input.instruction.offset(), input.width);
      }
    }
    return bySum;
  }

  private void seedParameters(double[] byParameter, int start, double[] bySum) {
    parameters.clear();
    for (Plan.Total total : plan.totals()) {
      for (int k = 0; k < total.width(); k++) {
        double factor = bySum[total.value() + k];
        for (int i = 0; i < total.parameters().length && factor != 0; i++) {
          Slot output = parameters.outputs[total.parameters()[i]];
          int from = start + total.derivative() + k * total.span() + total.places()[i];
          Elements.addScaled(byParameter, from, factor, output.touch(), 0, output.width);
        }
      }
    }
  }

  private static void collect(Tape tape, double[] gradient) {
    for (Slot input : tape.inputs) {
      if (input.op == Op.VARIABLE && input.touched()) {
        Elements.addScaled(input.adjoint, 0, 1, gradient, input.instruction.offset(), input.width);
      }
    }
  }
}
