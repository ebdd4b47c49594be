package dev.tiller.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.formula.Formula;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.input.Text;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/**
 * Whatever is written, the reader and the parser give a result or a message that names its place.
 */
class ProblemFuzzTest {
  private static final int TRIALS = 5_000;
  private static final String FORMULA =
      "t + E[max(-dot(w[0:2], [1, 2.5e-1]) - t, 0) | `a b` == \"x\" and not z > 1] / Var[z]^2";
  private static final String PROBLEM =
      """
      data:
        path: a.csv
        na: ["?"]
        where: 'b > 0'
        vectors: {r: [a..c, onehot(d)]}
      random:
        z: {distribution: uniform, low: [0, 1], high: 2, size: 2}
      constants: &all
        m: [[1, 2], [3, 4]]
      variables:
        w: {like: r, start: 0.05, lower: [0, null]}
        t: 0
      let:
        gain: >
          dot(w, r)
          + 1
      minimize: {command: [a, "b"], timeout_seconds: 5}
      subject_to:
        budget: sum(w) == 1
      solver: {seed: 1, max_calls: 1e9, paper: {epsilon: 0.5}}
      """;
  private static final List<String> PIECES =
      List.of(
          ("[ ] { } ( ) : , \" ' ` # & * *all ! !! | > - ? % @ . .. = ^ \\ \\U \\x \\UFFFFFFFF \t \n \r \0 \u0085 \u2028"
                  + " \ufeff \ud83d \ud83d\ude00 ≤ 1e999 -1 .nan inf null --- ... %YAML %TAG E[ [] {} 99999999999 !<a> !%ff")
              .split(" ", -1));

  private static String mutated(String text, Random random) {
    StringBuilder changed = new StringBuilder(text);
    for (int edits = 1 + random.nextInt(3); edits > 0 && !changed.isEmpty(); edits--) {
      int at = random.nextInt(changed.length());
      int end = Math.min(changed.length(), at + random.nextInt(12));
      String piece = PIECES.get(random.nextInt(PIECES.size())) + (random.nextBoolean() ? " " : "");
      switch (random.nextInt(5)) {
        case 0 -> changed.delete(at, end);
        case 1 -> changed.replace(at, end, piece);
        case 2 -> changed.insert(random.nextInt(changed.length()), changed.substring(at, end));
        case 3 -> changed.insert(at, piece).setLength(at + piece.length());
        default -> changed.insert(at, piece);
      }
    }
    return changed.toString();
  }

  private static void fuzz(String valid, String origin, Consumer<String> reader) {
    Random random = new Random(7);
    int refused = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      String input = mutated(valid, random);
      try {
        reader.accept(input);
      } catch (BadInputException clean) {
        assertThat(clean.getMessage())
            .as(input)
            .containsPattern("^(" + origin + ")")
            .doesNotContain("Exception");
        refused++;
      } catch (RuntimeException crash) {
        throw new AssertionError("This input was not refused cleanly:\n" + input, crash);
      }
    }
    assertThat(refused)
        .as("the edits both break and spare the input")
        .isBetween(TRIALS / 10, TRIALS - 20);
  }

  @Test
  void theFormulaParserNeverCrashes() {
    fuzz(FORMULA, "f:1:", text -> Formula.parse(new Text(text, new Place("f", 1, 1))).mentions());
  }

  @Test
  void theProblemReaderNeverCrashes() {
    fuzz(PROBLEM, "problem.yaml", ProblemReader::read);
  }

  @Test
  void overridesNeverCrash() {
    Draft draft = ProblemReader.parse(PROBLEM, "problem.yaml");

    fuzz(
        "variables.t={start: [1, 2], lower: '0'}",
        "--set|problem.yaml",
        text -> draft.set(text).spec());
  }
}
