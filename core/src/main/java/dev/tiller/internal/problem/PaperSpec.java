package dev.tiller.internal.problem;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * The {@code solver.paper} section of a problem.
 *
 * @param numbers the parameters and constants that the user gave
 * @param fullBudget {@code budget: full} rather than {@code practical}
 * @param bestIterate {@code output: best}, the choice of Remark 2.2, rather than {@code random}
 */
public record PaperSpec(Map<Key, Double> numbers, boolean fullBudget, boolean bestIterate) {
  /** No key given. */
  public static final PaperSpec DEFAULT = new PaperSpec(Map.of(), false, false);

  /** A number of the paper. Its key in a problem file is its name in lower case. */
  public enum Key {
    /** ε, the bound on the squared residual. */
    EPSILON,
    /** N. */
    OUTER_ITERATIONS,
    /** ρ₀. */
    INITIAL_PENALTY,
    /** τ. */
    PENALTY_INCREASE,
    /** ξ of (3.5). */
    STEERING,
    /** L_g. */
    GRADIENT_LIPSCHITZ,
    /** L_J. */
    JACOBIAN_LIPSCHITZ,
    /** σ. */
    GRADIENT_NOISE,
    /** f^low; when maximising, a value that the objective never exceeds. */
    OBJECTIVE_LIMIT,
    /** κ_f; when maximising, a value that the iterates never fall below. */
    OBJECTIVE_BOUND,
    /** κ_c. */
    CONSTRAINT_BOUND,
    /** κ_g. */
    GRADIENT_BOUND,
    /** κ_J. */
    JACOBIAN_BOUND,
    /** D̃, or D̃₂ with values only. */
    BATCH_CONSTANT,
    /** D̃₁. */
    SMOOTHING_CONSTANT;

    /** The key in a problem file. */
    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** The rule that a finite value breaks, worded to follow "must be", if it breaks one. */
    public Optional<String> fault(double value) {
      return switch (this) {
        case EPSILON, STEERING -> unless(value > 0 && value < 1, "between 0 and 1");
        case OUTER_ITERATIONS ->
            unless(
                value >= 2 && value <= 1e9 && value == Math.rint(value),
                "a whole number from 2 to 1e9");
        case INITIAL_PENALTY -> unless(value >= 1, "at least 1");
        case GRADIENT_NOISE,
            JACOBIAN_LIPSCHITZ,
            GRADIENT_LIPSCHITZ,
            CONSTRAINT_BOUND,
            GRADIENT_BOUND,
            JACOBIAN_BOUND ->
            unless(value >= 0, "zero or more");
        case PENALTY_INCREASE, BATCH_CONSTANT, SMOOTHING_CONSTANT ->
            unless(value > 0, "above zero");
        case OBJECTIVE_LIMIT, OBJECTIVE_BOUND -> Optional.empty();
      };
    }

    private static Optional<String> unless(boolean holds, String rule) {
      return holds ? Optional.empty() : Optional.of(rule);
    }
  }
}
