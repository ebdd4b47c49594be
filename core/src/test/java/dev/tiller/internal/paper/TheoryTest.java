package dev.tiller.internal.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

/**
 * The expected figures were worked out apart from this code, from the formulas as the paper prints
 * them.
 */
class TheoryTest {
  private static final Constants CONSTANTS = new Constants(3, 2, 0.5, 2, 0, 1, 2, 1.5, 4);

  @Test
  void firstOrderBudgetsAndBatches() {
    InnerTheory theory = new InnerTheory.FirstOrder(3, 5, 2, 4);
    assertThat(theory.budget(0.1)).isCloseTo(1_259_200, within(1e-3));
    assertThat(theory.batch(1_259_200)).isEqualTo(375);
    assertThat(theory.penaltyBudget(0.1)).isCloseTo(20_089_600, within(1e-3));
    assertThat(theory.schedule(20_089_600))
        .isEqualTo(new Schedule.Constant(13_438, 1 / 3.0, 1495, 0));
    assertThat(theory.epsilon(20_089_600)).isCloseTo(0.1, within(1e-12));
  }

  @Test
  void zerothOrderBudgetsBatchesAndSmoothing() {
    InnerTheory theory = new InnerTheory.ZerothOrder(CONSTANTS, 3, 5, 0.01, 0.25);
    assertThat(theory.budget(0.1)).isCloseTo(301_055_149.6, within(1e-3));
    assertThat(theory.batch(301_055_149.6)).isEqualTo(11_568);
    assertThat(theory.smoothing(301_055_149.6)).isCloseTo(5.763376214691685e-6, within(1e-18));
    assertThat(theory.penaltyBudget(0.1)).isCloseTo(4_816_490_598.4, within(1e-2));
    assertThat(theory.batch(4_816_490_598.4)).isEqualTo(46_268);
    assertThat(theory.smoothing(4_816_490_598.4)).isCloseTo(1.4409026548777865e-6, within(1e-18));
  }

  @Test
  void outerIterationsAndTheBoundOnTheta() {
    OuterTheory theory = new OuterTheory(CONSTANTS, 2, 3, 0.4);
    assertThat(theory.iterations(0.1)).isEqualTo(15_337);
    assertThat(theory.thetaBound(0.1, 50)).isCloseTo(2.795310408508158, within(1e-12));
    assertThat(theory.thetaBound(0.1, 15_337)).isLessThanOrEqualTo(Math.sqrt(0.1));
  }

  @Test
  void theDefaultBatchConstantsNeedTheSmallestBudgets() {
    double first = InnerTheory.FirstOrder.bestBatchConstant(3, 5);
    double second = InnerTheory.ZerothOrder.bestBatchConstant(CONSTANTS, 3, 5);
    for (double factor : new double[] {0.9, 1.1}) {
      assertThat(new InnerTheory.FirstOrder(3, 5, 2, first).budget(0.1))
          .isLessThan(new InnerTheory.FirstOrder(3, 5, 2, factor * first).budget(0.1));
      assertThat(new InnerTheory.ZerothOrder(CONSTANTS, 3, 5, 0.01, second).budget(0.1))
          .isLessThan(
              new InnerTheory.ZerothOrder(CONSTANTS, 3, 5, 0.01, factor * second).budget(0.1));
    }
  }
}
