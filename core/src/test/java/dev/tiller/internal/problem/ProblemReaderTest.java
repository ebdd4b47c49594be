package dev.tiller.internal.problem;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.input.Text;
import dev.tiller.internal.storage.LocalStorage;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProblemReaderTest {
  private static final String SMALL = "variables: {t: 2}\nminimize: t^2\n";
  private static final String WHOLE =
      """
      data:
        path: returns.csv
        na: ["?", null]
        missing: skip
        where: volume > 0
        vectors:
          r: [GOOG..SBUX, lag_*, onehot(sector)]
          one: a..b
      random:
        z: {distribution: normal, sd: [1, 3]}
      constants: {cap: 0.15, a: [[1, 2], [3, 4]]}
      variables:
        w: {like: r, start: 0.05, lower: 0}
        v: {lower: [-.inf, 1, null], upper: inf}
        t:
      let:
        gain: dot(w, r)
      maximise: E[gain] # größer
      subject_to:
        budget: sum(w) = 1
        spread: sum(w^2) ≤ cap
      solver:
        max_calls: 1e9
        seed: 9007199254740993
        paper: {epsilon: 0.1, budget: full}
      """;

  @TempDir Path folder;

  private ProblemSpec read(byte[] bytes, String... overrides) throws IOException {
    Path file = Files.write(folder.resolve("daily.yaml"), bytes);
    return ProblemReader.read(new LocalStorage(), file.toString(), List.of(overrides));
  }

  @Test
  void readsEverySection() throws IOException {
    ProblemSpec spec = read(WHOLE.getBytes(UTF_8));

    assertThat(spec.name()).isEqualTo("daily");
    assertThat(spec.data().location().value()).isEqualTo(folder + "/returns.csv");
    assertThat(spec.data().na()).containsExactly("?", "null");
    assertThat(spec.data().skipMissing()).isTrue();
    assertThat(spec.data().vectors().get("one")).extracting(Text::value).containsExactly("a..b");
    assertThat(spec.random().get("z").size()).isEqualTo(2);
    assertThat(spec.random().get("z").parameters())
        .containsExactly(new double[] {0}, new double[] {1, 3});
    assertThat(spec.constants().get("a").rows()).isDeepEqualTo(new double[][] {{1, 2}, {3, 4}});
    assertThat(spec.variables().get("v").size()).isEqualTo(3);
    assertThat(spec.variables().get("v").lower())
        .containsExactly(NEGATIVE_INFINITY, 1, NEGATIVE_INFINITY);
    assertThat(spec.variables().get("v").upper()).containsExactly(POSITIVE_INFINITY);
    assertThat(spec.variables().get("t").size()).isNull();
    assertThat(spec.maximize()).isTrue();
    assertThat(spec.constraints()).containsOnlyKeys("budget", "spread");
    assertThat(spec.solver().maxCalls()).isEqualTo(1_000_000_000L);
    assertThat(spec.solver().seed()).isEqualTo(9007199254740993L);
    assertThat(spec.solver().paper())
        .isEqualTo(new PaperSpec(Map.of(PaperSpec.Key.EPSILON, 0.1), true, false));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-16BE,false",
    "windows-1252,false"
  })
  void aFileSavedOnWindowsReadsLikeTheCleanOne(String charset, boolean mark) throws IOException {
    String clean = WHOLE.replace("≤", "<=");
    String saved = (mark ? "\ufeff" : "") + clean.replace("\n", "\r\n");

    assertThat(read(saved.getBytes(Charset.forName(charset))))
        .usingRecursiveComparison()
        .isEqualTo(read(clean.getBytes(UTF_8)));
  }

  @Test
  void readsJsonIndentedWithTabs() {
    ProblemSpec spec =
        ProblemReader.read("{\n\t\"variables\": {\"t\":[3]},\n\t\"minimize\": \"sum(t)\"\n}");

    assertThat(spec.variables().get("t").start()).containsExactly(3);
    assertThat(spec.variables().get("t").size()).isEqualTo(1);
  }

  @Test
  void aSimulatorDefaultsToValuesAndRunsInTheProblemsFolder() throws IOException {
    ProblemSpec spec =
        read("variables: {t: 0}\nminimize: {command: [python3, s.py, 5]}".getBytes(UTF_8));

    assertThat(spec.solver().valuesOnly()).isTrue();
    assertThat(spec.goal())
        .extracting("command", "folder", "timeoutSeconds")
        .containsExactly(List.of("python3", "s.py", "5"), folder.toString(), 60.0);
  }

  @Test
  void aSimulatorsFolderMeansTheSameOnAnExecutor() {
    ProblemSpec spec =
        ProblemReader.parse("variables: {t: 0}\nminimize: {command: [s]}", "jobs/p.yaml").spec();

    assertThat(spec.goal())
        .extracting("folder")
        .isEqualTo(System.getProperty("user.dir") + "/jobs");
  }

  @Test
  void overridesReplaceAddAndRemoveKeys() throws IOException {
    ProblemSpec spec =
        read(
            WHOLE.getBytes(UTF_8),
            "data.path={a,b}/day=2026-01-05",
            "data.where=\"F\" == sex",
            "variables.t.upper=4",
            "variables.v.start=[1, 2, 3]",
            "subject_to.spread=null",
            "maximize=E[gain] - t");

    assertThat(spec.data().location().value()).isEqualTo("{a,b}/day=2026-01-05");
    assertThat(spec.data().where().text().value()).isEqualTo("\"F\" == sex");
    assertThat(spec.variables().get("t").upper()).containsExactly(4);
    assertThat(spec.variables().get("v").start()).containsExactly(1, 2, 3);
    assertThat(spec.constraints()).containsOnlyKeys("budget");
    assertThat(ProblemReader.read(spec.source()))
        .usingRecursiveComparison()
        .ignoringFieldsOfTypes(Place.class)
        .ignoringFields("name")
        .isEqualTo(spec);
  }

  @Test
  void anOverrideKeepsTheStartOfAVariableInItsShortForm() throws IOException {
    assertThat(read(SMALL.getBytes(UTF_8), "variables.t.lower=1").variables().get("t").start())
        .containsExactly(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          solver.sed=1 | --set solver.sed: there is no key 'sed' in solver. Did you mean 'seed'?
          solver.seed | write KEY=VALUE
          solver.seed= | null to remove the key
          solver..seed=1 | this is not a key
          minimize.x=1 | minimize has no keys of its own
          variables.u=null | there is no key 'u' to remove
          """)
  void aBadOverrideNamesItself(String override, String message) {
    assertThatThrownBy(() -> read(SMALL.getBytes(UTF_8), override))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          minimize: t | 3:1: the key 'minimize' appears twice, first on line 2
          maximise: t | cannot both be given
          subject_too: {} | 3:1: there is no key 'subject_too'. Did you mean 'subject_to'?
          constraints: {} | Did you mean 'subject_to'?
          subject_to: [t == 1] | with a name for each constraint
          subject_to: {c: 0 <= t <= 1} | write two constraints
          subject_to: {c: max(t, 1) <= 2} | single quotes
          subject_to: {c: E[t] <= 2} | single quotes
          let:\\n  v: [t, t] | 4:6: let.v must be a formula, not a list. If this is a formula, put
          let:\\n  v: `a b` * t | single quotes
          let:\\n  v: *t | single quotes
          let:\\n\\tv: t | Indent with spaces
          let:\\n  v: t +\\n    1 + epx(t) | 5:9: there is no function 'epx'. Did you mean 'exp'?
          let:\\n  v: >\\n    t +\\n    1 + epx(t)\\n  u: t | 6:9: there is no function 'epx'
          let:\\n  v: 't +\\n    1 + epx(t)' | 5:9: there is no function 'epx'
          let: {t: 1} | 't' is already declared as variables.t
          constants: {a: [[1, 2], [3]]} | 3:25: constants.a has a row of 1
          constants: {a: .nan} | constants.a must be a number
          constants:\\n  a: 0,5 | Write a decimal point
          constants: !!java.net.URL [x] | a problem file takes none
          random: {z: {distribution: normel}} | Did you mean 'normal'?
          random: {z: {distribution: normal, sd: -1}} | random.z.sd must be zero or more, not '-1'
          random: {z: {distribution: normal, sd: [1, 2], size: 3}} | is a list of 2, but size is 3
          random: {z: {distribution: uniform, low: 2}} | has low above high
          random: {z: {distribution: poisson}} | needs the key 'mean'
          data: {format: csv} | needs one of the keys path, table and sql
          data: {path: a, sql: b} | cannot both be given
          solver: {seed:1} | Put a space after the colon
          solver: {max_calls: 1.5} | must be a whole number above zero
          solver: {paper: {steering: 2}} | solver.paper.steering must be between 0 and 1
          ---\\nlet: {} | a second YAML document
          """)
  void aFaultGetsItsPlaceAndRemedy(String added, String message) {
    assertThatThrownBy(
            () -> ProblemReader.read(SMALL + added.replace("\\n", "\n").replace("\\t", "\t")))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("problem.yaml:")
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({"java.lang.String,must implement", "com.example.Absent,TILLER_CLASSPATH"})
  void aClassMustBeAnObjective(String name, String message) {
    assertThatThrownBy(
            () -> ProblemReader.read("variables: {t: 0}\nminimize: {class: " + name + "}"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aMissingFileGetsTheNameBesideIt() throws IOException {
    Files.writeString(folder.resolve("daily.yaml"), SMALL);

    assertThatThrownBy(
            () -> ProblemReader.read(new LocalStorage(), folder + "/daily.yml", List.of()))
        .hasMessageEndingWith("there is no such problem file. Did you mean 'daily.yaml'?");
  }
}
