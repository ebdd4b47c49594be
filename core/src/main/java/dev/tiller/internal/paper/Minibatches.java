package dev.tiller.internal.paper;

import dev.tiller.internal.certificate.Rules;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.graph.Graph;
import dev.tiller.internal.graph.Node;
import dev.tiller.internal.graph.Op;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.kernel.RowValues;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Oracle;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.oracle.Reading;
import dev.tiller.internal.outcome.Archive;
import dev.tiller.internal.prox.Subproblem;
import dev.tiller.internal.random.Hash;
import java.util.List;

/**
 * A model as the paper's problem (1.1): unbiased minibatches of the objective, and exact
 * constraints.
 */
final class Minibatches implements Composite {
  /** Endless samples from which the chance of a condition is taken. */
  private static final int SAMPLES_FOR_CHANCES = 1 << 20;

  /** Minibatches of endless samples start here, past those of the pilot. */
  private static final long FIRST_POSITION = 1L << 32;

  private final Oracles oracles;
  private final Model model;
  private final Rules rules;
  private final Oracle objective;
  private final SmoothedJob.Source source;
  private long drawn;

  Minibatches(Oracles oracles, Rules rules) {
    this.oracles = oracles;
    this.model = oracles.model();
    this.rules = rules;
    Node unbiased = withKnownDenominators();
    objective = model.simulated() ? oracles.supplied() : oracles.compile(List.of(unbiased));
    boolean probed = model.spec().solver().valuesOnly() && !model.simulated();
    RowValues formula =
        probed ? new RowValues(perSample(unbiased), oracles.tuning().settings) : null;
    source = new SmoothedJob.Source(formula, oracles.simulation().orElse(null), model.sign());
  }

  /**
   * A minibatch's own share of a condition, or of the weights, would bias it: use the population's.
   */
  private Node withKnownDenominators() {
    Graph graph = model.graph();
    Node count = graph.total(graph.constant(1));
    Sample all =
        oracles.rounds().tabled()
            ? Sample.WHOLE
            : new Sample.Range(
                0,
                (long)
                    Math.max(
                        1000, Math.min(SAMPLES_FOR_CHANCES, Budget.of(oracles).working() / 20)));
    return graph.rewrite(
        model.results().get(0).node(),
        node -> node.op() == Op.TOTAL,
        node -> {
          if (!model.expectations().isDenominator(node) || node.equals(count)) {
            return node;
          }
          double weight =
              oracles.compile(List.of(node)).read(model.start(), all, Depth.VALUES).values()[0];
          if (weight == 0) {
            throw model.expectations().empty(node);
          }
          return graph.apply(
              Op.MULTIPLY, count, graph.constant(weight / oracles.rounds().size(all)));
        });
  }

  /** F(x, ξ): the objective on a sample of one, with each row at its own point. */
  private Node perSample(Node unbiased) {
    Graph graph = model.graph();
    return graph.rewrite(
        unbiased,
        node -> false,
        node ->
            switch (node.op()) {
              case VARIABLE -> graph.leaf(Op.PROBE, node.width(), node.detail());
              case TOTAL -> node.argument(0);
              default -> node;
            });
  }

  /** Samples that no earlier call has had: rows drawn with replacement, or new positions. */
  Sample fresh(long size) {
    drawn += size;
    return oracles.rounds().tabled()
        ? new Sample.Batch(Hash.of(model.spec().solver().seed(), drawn), size)
        : new Sample.Range(FIRST_POSITION + drawn - size, size);
  }

  private Reading read(double[] x, long size, Depth depth) {
    if (!model.sampled()) {
      oracles.rounds().spend(1);
    }
    return objective.read(x, fresh(size), depth);
  }

  /** The objective's mean over a new minibatch. */
  double value(double[] x, long size) {
    return read(x, size, Depth.VALUES).values()[0];
  }

  @Override
  public double[] minibatch(double[] x, long size, double smoothing) {
    if (smoothing == 0) {
      Reading reading = read(x, size, Depth.GRADIENTS);
      double[] gradient = reading.slope(Vectors.unit(reading.values().length, 0)).gradient();
      return Double.isFinite(reading.values()[0]) ? gradient : Vectors.filled(x.length, Double.NaN);
    }
    long key = Hash.of(~model.spec().solver().seed(), drawn);
    double[] sums =
        oracles
            .rounds()
            .sum(
                new SmoothedJob(source, x, smoothing, model.lower(), model.upper(), key),
                fresh(size),
                2);
    return Vectors.of(x.length, j -> sums[0] == 0 ? 0 : sums[1 + j] / sums[0]);
  }

  @Override
  public Subproblem linearise(double[] x, double[] gradient) {
    return rules
        .subproblem(
            new Estimate(x, oracles.constraints().read(x, Sample.WHOLE, Depth.GRADIENTS), 1))
        .withGradient(gradient);
  }

  @Override
  public double[] moved(double[] x, double[] move) {
    return rules.moved(x, 1, move);
  }

  void archive(Archive archive) {
    drawn = archive.total("drawn", drawn);
  }
}
