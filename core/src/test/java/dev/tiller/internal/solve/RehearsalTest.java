package dev.tiller.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tiller.api.Status;
import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.outcome.Outcome;
import org.junit.jupiter.api.Test;

class RehearsalTest {
  @Test
  void itRunsToItsPlantedOptimum() {
    Outcome outcome = Rehearsal.run();
    assertThat(outcome.status()).isEqualTo(Status.OPTIMAL);
    assertThat(outcome.variables())
        .containsExactly(Vectors.unit(outcome.variables().length, 0), within(0.1));
  }
}
