package dev.tiller.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ways of getting Tiller, each under a path with spaces. */
@Tag("slow")
class InstallIT {
  @TempDir Path temporary;
  private Path folder;

  @BeforeEach
  void makeFolder() throws IOException {
    folder = Files.createDirectory(temporary.resolve("my tools"));
  }

  private static double solvedBudget(Path out) {
    return Arrays.stream(Problems.numbers(Command.result(out).at("/variables/w"))).sum();
  }

  @Test
  void theUnpackedArchiveSolvesInProcessAndOnSparkWithNoMaven() throws Exception {
    String name = "tiller-" + System.getProperty("tiller.version");
    Command.start(
            folder,
            Map.of(),
            "tar",
            "xzf",
            Command.ROOT.resolve("archive/target/" + name + ".tar.gz"))
        .exits(0);
    Path link =
        Files.createSymbolicLink(
            temporary.resolve("tiller"), Path.of("my tools", name, "bin/tiller"));
    Path tools = Files.createDirectory(temporary.resolve("bin"));
    assertThat(
            Files.writeString(tools.resolve("mvn"), "#!/bin/sh\nexit 1\n")
                .toFile()
                .setExecutable(true))
        .isTrue();
    List<Object> solve =
        List.of(
            "env",
            "-i",
            "PATH=" + tools + ":" + System.getenv("PATH"),
            link,
            "solve",
            folder.resolve(name + "/examples/portfolio.yaml"));

    Command.start(temporary, Map.of(), solve).exits(0);
    Command.start(temporary, Map.of(), solve, "--master", "local[2]", "--out", "spark").exits(0);

    assertThat(solvedBudget(temporary.resolve("out/portfolio"))).isCloseTo(1, within(1e-8));
    Problems.assertAgree(
        Command.result(temporary.resolve("spark")),
        Command.result(temporary.resolve("out/portfolio")));
  }

  @Test
  void aFreshCloneBuildsOnceForTwoFirstRunsAndAgainAfterAnEdit() throws Exception {
    Command.start(folder, Map.of(), "git", "clone", Command.ROOT, ".").exits(0);
    List<String> solve = List.of(folder + "/scripts/tiller", "solve", "examples/portfolio.yaml");

    try (Command one = Command.start(folder, Map.of(), solve);
        Command other = Command.start(folder, Map.of(), solve, "--out", "other")) {
      assertThat(one.exits(0).err() + other.exits(0).err()).containsOnlyOnce("Building Tiller");
    }
    assertThat(solvedBudget(folder.resolve("out/portfolio"))).isCloseTo(1, within(1e-8));
    assertThat(Command.start(folder, Map.of(), solve).exits(0).err())
        .doesNotContain("Building Tiller");

    Files.writeString(folder.resolve("core/src/main/java/dev/tiller/Tiller.java"), "broken");
    assertThat(Command.start(folder, Map.of(), solve).exits(1).err()).contains("the build failed");
  }
}
