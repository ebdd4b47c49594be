package dev.tiller.benchmarks.simd;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The logistic loss and its gradient over one block, as one would write them by hand for speed. */
public final class HandWrittenLogistic {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

  private final double[] scores;

  /** Prepares for blocks of so many rows, a multiple of 32. */
  public HandWrittenLogistic(int rows) {
    scores = new double[rows];
  }

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }

  /** Returns the summed loss and adds the gradient. The labels follow an even number of columns. */
  public double add(double[] cells, double[] x, double[] gradient) {
    int columns = x.length - 1;
    Arrays.fill(scores, x[columns]);
    for (int j = 0; j < columns; j += 2) {
      addColumns(cells, j * scores.length, x[j], x[j + 1]);
    }
    double loss = toResiduals(cells, columns * scores.length);
    for (int j = 0; j < columns; j++) {
      gradient[j] += dot(cells, j * scores.length);
    }
    for (int r = 0; r < scores.length; r += SPECIES.length()) {
      gradient[columns] += load(scores, r).reduceLanes(VectorOperators.ADD);
    }
    return loss;
  }

  private void addColumns(double[] cells, int at, double first, double second) {
    DoubleVector a = DoubleVector.broadcast(SPECIES, first);
    DoubleVector b = DoubleVector.broadcast(SPECIES, second);
    for (int r = 0; r < scores.length; r += SPECIES.length()) {
      load(cells, at + r)
          .fma(a, load(cells, at + scores.length + r).fma(b, load(scores, r)))
          .intoArray(scores, r);
    }
  }

  private double toResiduals(double[] cells, int labels) {
    DoubleVector loss = DoubleVector.zero(SPECIES);
    for (int r = 0; r < scores.length; r += SPECIES.length()) {
      DoubleVector score = load(scores, r);
      DoubleVector label = load(cells, labels + r);
      DoubleVector decay = score.abs().neg().lanewise(VectorOperators.EXP);
      loss =
          loss.add(decay.lanewise(VectorOperators.LOG1P).add(score.max(0)).sub(label.mul(score)));
      decay
          .blend(1, score.compare(VectorOperators.GE, 0))
          .div(decay.add(1))
          .sub(label)
          .intoArray(scores, r);
    }
    return loss.reduceLanes(VectorOperators.ADD);
  }

  private double dot(double[] cells, int at) {
    int step = SPECIES.length();
    DoubleVector a = DoubleVector.zero(SPECIES);
    DoubleVector b = a;
    DoubleVector c = a;
    DoubleVector d = a;
    for (int r = 0; r < scores.length; r += 4 * step) {
      a = load(cells, at + r).fma(load(scores, r), a);
      b = load(cells, at + r + step).fma(load(scores, r + step), b);
      c = load(cells, at + r + 2 * step).fma(load(scores, r + 2 * step), c);
      d = load(cells, at + r + 3 * step).fma(load(scores, r + 3 * step), d);
    }
    return a.add(b).add(c.add(d)).reduceLanes(VectorOperators.ADD);
  }
}
