package dev.tiller.internal.adaptive;

import dev.tiller.internal.certificate.Certificate;

/**
 * Compares a step with the one that sampling noise alone would give.
 *
 * @param small whether it is no larger than a new sample's noise explains
 * @param ends whether the present sample has no more to tell
 * @param leaps whether the step can be taken on trust, and tested on the next sample
 */
record NoiseComparison(boolean small, boolean ends, boolean leaps) {
  /** A sample four times larger moves the optimum by three to five times its own noise. */
  private static final double EXPECTED = 12;

  /** A step below this share of the noise would not show on the next sample. */
  private static final double SPENT = 0.3;

  /** With fewer samples for each variable, even a step within the noise can leave the model. */
  private static final int SAMPLES_PER_VARIABLE = 50;

  /** Steps after which a sample is left as soon as they are no larger than noise explains. */
  private static final int PATIENCE = 10;

  static NoiseComparison of(Task task, Stage stage, Survey survey, State state) {
    boolean rough = task.tuning().rough && task.sampled();
    if (stage.last() && !rough) {
      return new NoiseComparison(false, false, false);
    }
    Steering.Proposal proposal = survey.proposal();
    double floor = survey.metric().noise(proposal.problem(), state.penalty(), proposal.step());
    double energy = survey.metric().energy(proposal.problem(), proposal.step());
    boolean small = energy <= EXPECTED * floor;
    boolean trusty =
        rough
            || (state.reliable
                && survey.at().samples() >= (long) SAMPLES_PER_VARIABLE * task.size());
    // Noise in flat directions can dwarf the step that a stiff one still needs.
    Certificate certificate = survey.certificate();
    boolean level =
        rough
            || !task.rules().endless()
            || certificate.stationarity()
                <= EXPECTED * certificate.noisiness() / Math.sqrt((double) survey.at().samples());
    boolean leaps = level && small && trusty && !survey.limited() && !task.wide() && !stage.last();
    boolean spent = level && energy <= (rough ? 2 : SPENT) * floor && floor > 0;
    return new NoiseComparison(
        small && task.rules().endless(),
        leaps || spent || (small && state.steps >= (rough ? 3 : PATIENCE)),
        leaps);
  }
}
