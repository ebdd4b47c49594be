package dev.tiller.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tiller.Tiller;
import dev.tiller.api.Problem;
import dev.tiller.api.Result;
import dev.tiller.internal.storage.LocalStorage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

/** The problem, result and checkpoints that the first release wrote still open. */
class FormatOneTest {
  private static final Path STORED = Path.of("src/test/resources/format-1");
  private static final Problem PROBLEM = Tiller.read(STORED.resolve("problem.yaml"));
  private static final WarmStart ANSWER =
      WarmStart.read(new LocalStorage(), STORED + "/result.json");

  @TempDir Path out;

  @Test
  void theProblemStillHasItsAnswerAndTheResultEveryField() throws IOException {
    Result result = Tiller.solver().writeTo(out.toString()).solve(PROBLEM);

    assertThat(result.variables().vector("w"))
        .containsExactly(ANSWER.values().get("w"), within(1e-4));
    assertThat(ANSWER.labels().get("w")).hasSize(3).isEqualTo(result.labels("w"));
    assertThat(fields(out.resolve("result.json")))
        .contains("/work/passes")
        .containsAll(fields(STORED.resolve("result.json")));
  }

  @ParameterizedTest
  @CsvSource({
    "adaptive,gradient,1e-4",
    "adaptive,value,1e-4",
    "paper,gradient,0.3",
    "paper,value,0.3"
  })
  void eachCheckpointIsResumedToTheAnswer(String method, String oracle, double tolerance)
      throws IOException {
    Path checkpoints = Files.createDirectory(out.resolve("checkpoints"));
    Files.copy(
        STORED.resolve(method + "-" + oracle + ".checkpoint"),
        checkpoints.resolve("00000001.checkpoint"));
    Problem problem = PROBLEM.set("solver.method", method).set("solver.oracle", oracle);

    Result result = Tiller.solver().resumeIn(out.toString()).solve(problem);

    assertThat(result.notes()).contains("Resumed from the checkpoint 00000001.checkpoint.");
    assertThat(result.variables().vector("w"))
        .containsExactly(ANSWER.values().get("w"), within(tolerance));
  }

  private static Set<String> fields(Path result) {
    Set<String> fields = new TreeSet<>();
    try (JsonParser json = new JsonFactory().createParser(ObjectReadContext.empty(), result)) {
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token == JsonToken.PROPERTY_NAME) {
          fields.add(json.streamReadContext().pathAsPointer().toString());
        }
      }
    }
    return fields;
  }
}
