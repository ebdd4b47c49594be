package dev.tiller.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.input.Limits;
import dev.tiller.internal.storage.LocalStorage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Input past a limit is refused before it can fill the heap or the stack, and input below works.
 */
class ProblemLimitsTest {
  private static final String SMALL = "variables: {t: 2}\nminimize: t^2\n";

  private static void assertRefused(String yaml, String message) {
    assertThatThrownBy(() -> ProblemReader.read(yaml))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message)
        .satisfies(fault -> assertThat(fault.getMessage()).hasSizeLessThan(600));
  }

  @Test
  void aFormulaOfTwentyThousandTermsIsRead() {
    String sum =
        IntStream.range(0, 20_000)
            .mapToObj(i -> "(t-" + i + ")^2")
            .collect(Collectors.joining("+"));

    ProblemSpec spec = ProblemReader.read("variables: {t: 0}\nminimize: " + sum);

    assertThat(spec.formulas().get(0).mentions()).hasSize(20_000);
  }

  @Test
  void anAliasRepeatsItsAnchor() {
    ProblemSpec spec =
        ProblemReader.read("variables: {a: &unit {lower: 0, upper: 1}, b: *unit}\nminimize: a * b");

    assertThat(spec.variables().get("b").upper()).containsExactly(1);
  }

  @Test
  void aliasesThatMultiplyAreRefused() {
    StringBuilder yaml = new StringBuilder(SMALL + "constants:\n  a0: &a0 [1, 1]\n");
    for (int level = 1; level < 15; level++) {
      yaml.append(
          "  a" + level + ": &a" + level + " [" + ("*a" + (level - 1) + ", ").repeat(9) + "1]\n");
    }
    assertRefused(yaml.toString(), "aliases written out");
    assertRefused(
        SMALL + "let: {a: &a " + "t".repeat(1 << 20) + ", b: [" + "*a, ".repeat(99) + "1]}",
        "aliases written out");
  }

  @Test
  void anAliasCannotHoldItself() {
    assertRefused(SMALL + "constants: &a {b: *a}", "no anchor has its name");
  }

  @Test
  void deepNestingIsRefused() {
    assertRefused(SMALL + "constants: " + "[".repeat(100_000), "nested more than 20 deep");
    for (String opening : List.of("(", "-", "exp(", "t^", "not ", "E[")) {
      assertRefused(
          SMALL + "let:\n  a: " + opening.repeat(100_000) + "t", "nested more than 200 deep");
    }
  }

  @Test
  void hugeFormulasAndVectorsAreRefused() {
    assertRefused(
        SMALL + "let:\n  a: t" + "+t".repeat(Limits.FORMULA_CHARACTERS / 2),
        "2,000,000 characters");
    assertRefused(SMALL + "let:\n  a: t" + "+t".repeat(Limits.FORMULA_PARTS), "300,000 names");
    assertRefused(
        IntStream.range(0, Limits.PROBLEM_KEYS)
            .mapToObj(i -> " c" + i + ": 1\n")
            .collect(Collectors.joining("", SMALL + "constants:\n", "")),
        "100,000 keys");
    assertRefused("variables: {w: {size: 1e12}}\nminimize: sum(w)", "from 1 to 20,000,000");
  }

  @Test
  void aHugeFileIsRefused(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(folder.resolve("huge.yaml"), SMALL + "#".repeat(Limits.PROBLEM_BYTES));

    assertThatThrownBy(() -> ProblemReader.read(new LocalStorage(), file.toString(), List.of()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("16 MB at most");
  }
}
