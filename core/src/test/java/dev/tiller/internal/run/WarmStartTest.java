package dev.tiller.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tiller.Columns;
import dev.tiller.Tiller;
import dev.tiller.api.BadInputException;
import dev.tiller.api.Problem;
import dev.tiller.api.Result;
import dev.tiller.api.Solver;
import dev.tiller.api.Status;
import dev.tiller.internal.block.Layout;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.outcome.Start;
import dev.tiller.internal.problem.ProblemReader;
import dev.tiller.internal.storage.LocalStorage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WarmStartTest {
  private static final Problem FIT =
      Tiller.problem("fit")
          .vector("x", "size", "onehot(shop)")
          .variableLike("w", "x", 0)
          .variable("b", 0)
          .minimize("E[softplus(dot(w, x) + b) - sold * (dot(w, x) + b)]");

  private final List<String> notes = new ArrayList<>();

  private static Columns day(long seed, String... shops) {
    Random random = new Random(seed);
    int rows = 3_000;
    double[] size = random.doubles(rows, 0, 4).toArray();
    String[] shop =
        random.ints(rows, 0, shops.length).mapToObj(k -> shops[k]).toArray(String[]::new);
    double[] sold = new double[rows];
    Arrays.setAll(
        sold,
        i ->
            random.nextDouble()
                    < 1 / (1 + Math.exp(6 - 3 * size[i] - (shop[i].equals("north") ? 3 : 0)))
                ? 1
                : 0);
    return Columns.empty().numbers("size", size).text("shop", shop).numbers("sold", sold);
  }

  private double[] start(WarmStart warm, String variables) {
    Layout.Field labelled =
        new Layout.Field(
            true, List.of(new Layout.Dense(List.of(0, 1, 2))), List.of("p", "new", "q"));
    Model model =
        Model.of(
            ProblemReader.parse("variables: " + variables + "\nminimize: sum(w)", "p.yaml")
                .specForCallerRows(),
            new Layout(Map.of("x", labelled), Map.of(), null));
    return ((Start.Warm) warm.startFor(model, notes::add)).variables();
  }

  @Test
  void componentsAreMatchedByLabelAndKeptWithinTodaysBounds() {
    WarmStart warm =
        new WarmStart(
            "old", Map.of("w", new double[] {9, 5, 1}), Map.of("w", List.of("q", "gone", "p")));

    assertThat(start(warm, "{t: 3, w: {like: x, start: 0.5, upper: 8}}"))
        .containsExactly(3, 1, 0.5, 8);
    assertThat(notes).singleElement().asString().contains("no value for t and 1 more");
  }

  @Test
  void componentsWithNoLabelsAreMatchedByIndex() {
    WarmStart warm = new WarmStart("old", Map.of("w", new double[] {Double.NaN, 5}), Map.of());

    assertThat(start(warm, "{w: [1, 2, 3]}")).containsExactly(1, 5, 3);
  }

  @Test
  void aResultOfAnotherModelIsRefused() {
    WarmStart warm = new WarmStart("old", Map.of("u", new double[] {1}), Map.of());

    assertThatThrownBy(() -> start(warm, "{w: [1]}"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("none of the problem's variables");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[]",
        "{}",
        "a,b",
        "{\"variables\": 3}",
        "{\"variables\": {\"w\": [1,",
        "{\"variables\": {\"w\": \"x\"}}",
        "{\"variables\": {}, \"labels\": {\"w\": 1}}"
      })
  void aFileThatIsNoResultIsRefused(String text, @TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("result.json"), text);

    assertThatThrownBy(() -> WarmStart.read(new LocalStorage(), file.toString()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("not a whole result.json");
  }

  @Test
  void yesterdaysAnswerSavesPassesDespiteANewCategory() {
    Result yesterday = Tiller.solver(day(1, "east", "north")).solve(FIT);
    Solver today = Tiller.solver(day(2, "east", "harbour", "north"));

    Result cold = today.solve(FIT);
    Result warm = today.warmStart(yesterday).solve(FIT);

    assertThat(warm.status()).isEqualTo(Status.OPTIMAL);
    assertThat(warm.objective()).isCloseTo(cold.objective(), within(1e-9));
    assertThat(warm.oracleCalls()).isLessThan(cold.oracleCalls());
    assertThat(warm.notes()).anyMatch(note -> note.contains("harbour"));
  }
}
