package dev.tiller.internal.paper;

import dev.tiller.internal.certificate.Rules;
import dev.tiller.internal.certificate.Yardsticks;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.kernel.Depth;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.oracle.Estimate;
import dev.tiller.internal.oracle.Oracles;
import dev.tiller.internal.prox.DiagonalMetric;
import dev.tiller.internal.prox.EuclideanPenalty;
import dev.tiller.internal.prox.Penalty;
import dev.tiller.internal.prox.Step;
import dev.tiller.internal.random.Stream64;

/**
 * Estimates the paper's constants on one small sample. It walks towards the solution by prox steps,
 * so that the estimates cover the region that the iterates will visit. They are no true bounds.
 */
final class Pilot {
  private static final int POWER_ITERATIONS = 4;

  /**
   * Secants span this share of a point's size, which is enough to see curvature made of corners.
   */
  private static final double SECANT = 0.05;

  /** The estimates, with the length of the multipliers at the end of the walk. */
  record Findings(Constants constants, double multipliers) {}

  private final Oracles oracles;
  private final Rules rules;
  private final Sample sample;
  private final long samples;
  private final int steps;
  private final double calls;
  private final Stream64 random = new Stream64(0);
  private double gradientLipschitz;
  private double jacobianLipschitz;
  private double noise;
  private double lowest = Double.POSITIVE_INFINITY;
  private double highest = Double.NEGATIVE_INFINITY;
  private double constraintBound;
  private double gradientBound;
  private double jacobianBound;

  /** Prepares a pilot of about so many calls at most. */
  Pilot(Oracles oracles, Rules rules, double calls) {
    this.oracles = oracles;
    this.rules = rules;
    this.calls = calls + (double) oracles.rounds().calls();
    Model model = oracles.model();
    steps = model.simulated() ? 12 : 40;
    double gradients = (steps + 3.0 * POWER_ITERATIONS + 1) * oracles.all().callsPerGradient();
    double size =
        Math.max(
            Depth.GROUPS,
            Math.min(
                model.simulated() ? 128 : 1000,
                calls / gradients / (oracles.rounds().tabled() ? 4 : 1)));
    sample = oracles.rounds().atLeast(oracles.rounds().population(), size);
    samples = model.sampled() ? oracles.rounds().size(sample) : 1;
  }

  Sample sample() {
    return sample;
  }

  Estimate estimate(double[] x) {
    oracles.rounds().spend(oracles.model().sampled() ? 0 : oracles.all().callsPerGradient());
    Depth depth = x.length > 1000 ? Depth.DIAGONALS : Depth.GROUPED_GRADIENTS;
    return new Estimate(x, oracles.all().read(x, sample, depth), samples);
  }

  /** Runs from a finite estimate at the start. */
  Findings run(Estimate start) {
    Estimate at = start;
    note(at);
    double multipliers = 0;
    for (int step = 0; step < steps && (step == 0 || oracles.rounds().calls() < calls); step++) {
      if (step % (steps / 3 + 1) == 0) {
        bend(at);
      }
      double reach = Math.max(Vectors.norm(at.x()), 1);
      double lipschitz =
          Math.max(
              gradientLipschitz + multipliers * jacobianLipschitz,
              Math.max(Vectors.norm(at.gradient()) / reach, 1e-100));
      double slope = Math.max(frobenius(at.jacobian()), 1e-3 * constraintBound / reach + 1e-100);
      Penalty penalty =
          EuclideanPenalty.plain(
              (2 * Vectors.norm(at.gradient()) + lipschitz * reach) / slope,
              rules.equalities().length);
      Step proposed =
          DiagonalMetric.ofStepSize(1 / lipschitz, at.x().length)
              .prox(rules.subproblem(at), penalty);
      Estimate next = estimate(rules.moved(at.x(), 1, proposed.move()));
      if (!next.finite()) {
        gradientLipschitz = 4 * lipschitz;
        continue;
      }
      secant(at, next);
      multipliers = Vectors.norm(proposed.multipliers());
      at = next;
      note(at);
    }
    return new Findings(constants(at), multipliers);
  }

  private Constants constants(Estimate end) {
    double reach = Math.max(Vectors.norm(end.x()), 1);
    // A linear function has no curvature, and any positive constant is valid for it.
    double forGradient = Math.max(gradientLipschitz, 0.1 * gradientBound / reach);
    forGradient = forGradient > 0 ? forGradient : 1;
    double margin = 0.05 * (highest - lowest) + 3 * end.spread(0) / Math.sqrt((double) samples);
    return new Constants(
        end.x().length,
        forGradient,
        jacobianLipschitz,
        noise,
        lowest - margin,
        highest,
        constraintBound,
        gradientBound,
        jacobianBound);
  }

  private void note(Estimate at) {
    double[] none = new double[rules.equalities().length];
    noise = Math.max(noise, Vectors.norm(Yardsticks.firstOrder(at, none).spread()));
    lowest = Math.min(lowest, at.objective());
    highest = Math.max(highest, at.objective());
    constraintBound = Math.max(constraintBound, Vectors.norm(rules.violation(at)));
    gradientBound = Math.max(gradientBound, Vectors.norm(at.gradient()));
    jacobianBound = Math.max(jacobianBound, frobenius(at.jacobian()));
  }

  private static double frobenius(double[][] rows) {
    return Vectors.norm(Vectors.of(rows.length, i -> Vectors.norm(rows[i])));
  }

  /** The power method on secants, which turns a random direction towards the sharpest. */
  private void bend(Estimate at) {
    double[] direction = Vectors.of(at.x().length, j -> random.nextNormal());
    for (int k = 0; k < POWER_ITERATIONS && Vectors.norm(direction) > 0; k++) {
      double length = SECANT * size(at) / Vectors.norm(direction);
      Estimate there = estimate(rules.moved(at.x(), length, direction));
      if (!there.finite()) {
        return;
      }
      secant(at, there);
      direction = Vectors.minus(there.gradient(), at.gradient());
    }
  }

  private static double size(Estimate at) {
    return Vectors.norm(at.x()) > 0 ? Vectors.norm(at.x()) : 1;
  }

  /**
   * A short secant across one sample's corner would show a curvature that the mean does not have.
   */
  private void secant(Estimate from, Estimate to) {
    double length =
        Math.max(Vectors.norm(Vectors.minus(to.x(), from.x())), SECANT / 2 * size(from));
    double[][] before = from.jacobian();
    double[][] after = to.jacobian();
    gradientLipschitz =
        Math.max(
            gradientLipschitz,
            Vectors.norm(Vectors.minus(to.gradient(), from.gradient())) / length);
    jacobianLipschitz =
        Math.max(
            jacobianLipschitz,
            frobenius(Matrices.of(before.length, i -> Vectors.minus(after[i], before[i])))
                / length);
  }
}
