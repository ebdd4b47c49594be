package dev.tiller.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Problems on synthetic data for the processes to solve, and how their answers are compared. */
final class Problems {
  /** Every estimate is a Spark job, and every iteration leaves a checkpoint. */
  static final List<String> STEP_BY_STEP =
      List.of("--set", "solver.driver_samples=0", "--set", "solver.checkpoint_seconds=0");

  private Problems() {}

  /** Writes fit.yaml: a constrained fit with draws, to four files of rows in the folder "rows". */
  static Path fit(Path folder) throws IOException {
    Random random = new Random(5);
    Path rows = Files.createDirectories(folder.resolve("rows"));
    for (int part = 0; part < 4; part++) {
      StringBuilder text = new StringBuilder("p,q,shop,y\n");
      for (int row = 0; row < 10_000; row++) {
        double p = random.nextGaussian();
        double q = 3 + p + random.nextGaussian();
        int y = random.nextDouble() < 1 / (1 + Math.exp(2 - p - 0.5 * q)) ? 1 : 0;
        text.append(p + "," + q + ",s" + random.nextInt(3) + "," + y + "\n");
      }
      Files.writeString(rows.resolve("part-" + part + ".csv"), text);
    }
    return Files.writeString(
        folder.resolve("fit.yaml"),
        """
        data: {path: rows, vectors: {x: [p, q, onehot(shop)]}}
        random: {z: {distribution: normal, sd: 0.1}}
        variables: {w: {like: x, start: 3}, b: 0}
        let: {score: 'dot(w, x) + b + z'}
        minimize: E[softplus(score) - y * score]
        subject_to:
          sphere: sum(w^2) == 1
          share: E[sigmoid(score)] <= 0.35
        """);
  }

  /** The numbers of a variable or of a list. */
  static double[] numbers(JsonNode node) {
    return (node.isArray() ? node.valueStream() : Stream.of(node))
        .mapToDouble(JsonNode::doubleValue)
        .toArray();
  }

  /** Both runs are optimal, and agree within the tolerance. */
  static void assertAgree(JsonNode result, JsonNode expected) {
    assertThat(List.of(result, expected))
        .allMatch(run -> run.get("status").asString().equals("optimal"));
    assertThat(result.get("objective").doubleValue())
        .isCloseTo(expected.get("objective").doubleValue(), within(1e-7));
    for (String name : expected.get("variables").propertyNames()) {
      assertThat(numbers(result.get("variables").get(name)))
          .containsExactly(numbers(expected.get("variables").get(name)), within(1e-4));
    }
  }

  /** The runs have the same bits in all that does not depend on the clock. */
  static void assertSameBits(JsonNode result, JsonNode expected) {
    for (String field :
        List.of(
            "/status",
            "/objective",
            "/variables",
            "/constraints",
            "/certificate",
            "/work/oracle_calls")) {
      assertThat(result.requiredAt(field).toString())
          .as(field)
          .isEqualTo(expected.requiredAt(field).toString());
    }
  }
}
