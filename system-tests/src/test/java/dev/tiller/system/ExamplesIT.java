package dev.tiller.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** Every example is solved by the launcher, from another folder. */
class ExamplesIT {
  @TempDir Path folder;

  static Stream<String> examples() {
    return Stream.of(Command.ROOT.resolve("examples").toFile().list())
        .filter(name -> name.endsWith(".yaml"))
        .sorted();
  }

  @ParameterizedTest
  @MethodSource("examples")
  void isSolvedWithEveryConstraintAtWork(String name) throws Exception {
    Path example = Command.ROOT.resolve("examples").resolve(name);
    assumeTrue(
        !Files.readString(example).contains("python3") || hasPython(), "python3 is not installed");

    Command.tiller(folder, "solve", example, "--out", "here").exits(0);

    JsonNode result = Command.result(folder.resolve("here"));
    assertThat(result.get("status").asString()).isEqualTo("optimal");
    assertThat(
            result
                .get("constraints")
                .valueStream()
                .map(constraint -> constraint.get("shadow_price").doubleValue()))
        .isNotEmpty()
        .doesNotContain(0.0);
  }

  private static boolean hasPython() {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
        .anyMatch(path -> new File(path, "python3").canExecute());
  }
}
