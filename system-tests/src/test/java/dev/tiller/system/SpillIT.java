package dev.tiller.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Synthetic tables that outgrow the heap of a real JVM. */
class SpillIT {
  /** 512 such rows are just over half a region of G1, which then gives them a whole one. */
  private static final int WIDTH = 130;

  private static final int ROWS = 400_000;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTableOfAnAwkwardWidthSpillsUnderG1(boolean sparse) throws Exception {
    String file = sparse ? "d.libsvm" : "d.csv";
    try (Writer out = Files.newBufferedWriter(folder.resolve(file))) {
      out.write(sparse ? "" : joined("x%d", ",") + "\n");
      String twos = sparse ? "0 " + joined("%d0:2", " ") : joined("2", ",");
      String fours = sparse ? "0 " + joined("%d0:4", " ") : joined("4", ",");
      for (int row = 0; row < ROWS; row += 2) {
        out.write(twos + "\n" + fours + "\n");
      }
    }
    Files.writeString(
        folder.resolve("mean.yaml"),
        """
        data: {path: %s%s}
        variables: {m: 0}
        minimize: E[(m - sum(features))^2]
        """
            .formatted(file, sparse ? "" : ", vectors: {features: [x*]}"));

    // With no reserve, Spark caches the share of this small heap that it would of a large one.
    Command.start(
            folder,
            Map.of("TILLER_JAVA_OPTS", "-Xmx512m -XX:+UseG1GC -Dspark.testing.reservedMemory=0"),
            List.of(Command.TILLER, "solve", "mean.yaml", "--master", "local[2]"))
        .exits(0);

    assertThat(Command.result(folder.resolve("out/mean")).at("/variables/m").doubleValue())
        .isCloseTo(3 * WIDTH, within(1e-6));
  }

  private static String joined(String format, String separator) {
    return IntStream.rangeClosed(1, WIDTH)
        .mapToObj(j -> format.replace("%d", Integer.toString(j)))
        .collect(Collectors.joining(separator));
  }
}
