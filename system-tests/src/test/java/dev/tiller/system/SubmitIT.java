package dev.tiller.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** The built jar, under the launcher and under Spark's own SparkSubmit. */
class SubmitIT {
  @TempDir Path folder;

  @Test
  void theJarRunsThroughSparkSubmitWithKryoRegistrationRequired() throws Exception {
    Path problem = Problems.fit(folder);
    Command.tiller(folder, "solve", problem).exits(0);

    Command submitted =
        Command.start(
                folder,
                Map.of(),
                List.of(Command.ROOT.resolve("scripts/cluster"), "submit", "--master", "local[2]"),
                List.of("--conf", "spark.kryo.registrationRequired=true"),
                List.of(
                    Command.JAR,
                    "solve",
                    problem,
                    "--out",
                    "spark",
                    "--quiet",
                    Problems.STEP_BY_STEP))
            .exits(0);

    JsonNode result = Command.result(folder.resolve("spark"));
    Problems.assertAgree(result, Command.result(folder.resolve("out/fit")));
    assertThat(result.at("/work/spark_jobs").intValue())
        .isGreaterThan(result.at("/work/iterations").intValue());
    // SparkSubmit itself warns of Hadoop's native library before the jar begins.
    assertThat(submitted.err().lines())
        .as("stray logging")
        .allMatch(line -> line.contains("NativeCodeLoader"));
  }

  @Test
  void theJarBundlesNothingOutsideItsOwnPackages() throws IOException {
    try (JarFile jar = new JarFile(Command.JAR.toFile())) {
      assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
          .allMatch(name -> name.startsWith("dev/tiller/"))
          .anyMatch(name -> name.startsWith("dev/tiller/internal/kernel/simd/"))
          .noneMatch(name -> name.contains("apache/spark") || name.contains("scala/"));
    }
  }

  @Test
  void aSmallSolveLoadsNoClassOfSparkHadoopOrBreeze() throws Exception {
    Command.start(
            folder,
            Map.of("TILLER_JAVA_OPTS", "-Xlog:class+load:file=classes.log"),
            List.of(Command.TILLER, "solve", Command.ROOT.resolve("examples/portfolio.yaml")))
        .exits(0);

    assertThat(Files.readAllLines(folder.resolve("classes.log")))
        .anyMatch(line -> line.contains(" dev.tiller.internal.run.Run "))
        .noneMatch(line -> line.matches(".* (org\\.apache\\.(spark|hadoop)|breeze|scala)\\..*"));
  }

  @Test
  void aMasterThatSparkDoesNotKnowIsBadInput() throws Exception {
    Command refused =
        Command.tiller(
                folder,
                "solve",
                Command.ROOT.resolve("examples/portfolio.yaml"),
                "--quiet",
                "--master",
                "locale")
            .exits(2);

    assertThat(refused.err().lines())
        .singleElement()
        .asString()
        .contains("'locale' is not a master");
  }

  @Test
  void theVersionIsThatOfTheBuild() throws Exception {
    assertThat(Command.tiller(folder, "--version").exits(0).out())
        .isEqualTo("tiller " + System.getProperty("tiller.version") + "\n");
  }
}
