package dev.tiller.internal.data.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tiller.internal.block.Layout;
import dev.tiller.internal.data.DataSummary;
import dev.tiller.internal.data.LoadListener;
import dev.tiller.internal.engine.Stopped;
import dev.tiller.internal.problem.ProblemReader;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.storage.LocalStorage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which rows and columns a problem gets from a table. */
class ColumnsTest {
  @TempDir Path folder;

  private Loaded load(String content, String keys, String terms) throws IOException {
    return Loaded.file(Files.writeString(folder.resolve("data"), content), keys, terms);
  }

  @Test
  void vectorsTakeRangesAndGlobsInFileOrderAndConsecutiveColumns() throws IOException {
    Loaded loaded =
        load(
            "lag_2,fixed acidity,b.,c,lag_1,x[1],junk\n1,2,3,4,5,6,\"any, thing\"\n",
            "vectors: {v: ['lag_*', fixed acidity..c, 'x[1]'], u: ['LAG_[!2]', b...c]}",
            "c + sum(v) + sum(u)");
    assertThat(loaded.cells("v")).containsExactly(1.0, 5.0, 2.0, 3.0, 4.0, 6.0);
    assertThat(loaded.labels("u")).containsExactly("lag_1", "b.", "c");
    assertThat(loaded.layout().fields().get("v").parts())
        .containsExactly(new Layout.Dense(List.of(0, 1, 2, 3, 4, 5)));
  }

  @Test
  void anExactNameComesBeforeOneInAnotherCase() throws IOException {
    assertThat(load("x,X\n1,2\n", "", "X").cells("X")).containsExactly(2.0);
  }

  @Test
  void levelsComeFromKeptRowsAndSortAsNumbersOrByCodePoint() throws IOException {
    String table = "x,n,s\n1,10,b\n1,9,\uFB01\n1,9.0,\uD83D\uDE00\n1,-1,B\n0,-5,A\n1,100,NA\n";
    Loaded loaded =
        load(
            table,
            "where: x, missing: skip, vectors: {n: onehot(n), s: onehot(s)}",
            "sum(n) + sum(s)");
    assertThat(loaded.labels("n")).containsExactly("n=9", "n=10");
    assertThat(loaded.cells("n")).containsExactly(0.0, 1.0, 1.0, 0.0, 1.0, 0.0, 0.0, 0.0);
    assertThat(loaded.labels("s")).containsExactly("s=b", "s=\uFB01", "s=\uD83D\uDE00");
  }

  @Test
  void skippedRowsAreCountedAndKeepTheirPositions() throws IOException {
    String table =
        "x,y,unused\n1,2,\nNA,2,a\n3,n/a,a\n4,?,a\n5,-999.0,a\n6,,a\nNULL,#N/A,a\n8,NaN,a\n9,1,NA\n";
    Loaded loaded = load(table, "missing: skip, na: ['?', -999]", "x + y");
    assertThat(loaded.rows().keySet()).containsExactly(0L, 8L);
    assertThat(loaded.summary().rowsSkipped()).isEqualTo(7);
    assertThat(loaded.summary().notes())
        .singleElement()
        .asString()
        .contains("7 rows", "data:3", "'x'");
  }

  @Test
  void rowsThatWhereDropsNeedNoOtherCells() throws IOException {
    String table = "kind,x,w\na,1,2\nb,,-1\na,0,junk\nb,text,1\na,3,0\nTotal,4,3\n";
    Loaded loaded = load(table, "where: kind == \"a\" and x > 0, weight: w", "x");
    assertThat(loaded.cells("x")).containsExactly(1.0, 3.0);
    assertThat(loaded.cells("(weight)")).containsExactly(2.0, 0.0);
    assertThat(loaded.summary().rowsDropped()).isEqualTo(4);
    assertThat(loaded.layout().textTests()).isEmpty();
  }

  @Test
  void aTextThatIsTestedForIsAValueEvenIfItSpellsMissing() throws IOException {
    String table = "country,x\nNA,1\nZA,2\n,3\n";
    assertThat(load(table, "where: country != \"\"", "(country == \"NA\")").cells("country=NA"))
        .containsExactly(1.0, 0.0);
  }

  @Test
  void anExclusionThatNeverAppliesIsOnlyNoted() throws IOException {
    Loaded loaded = load("n,x\na,1\nb,2\n", "where: n != \"Total\"", "x");
    assertThat(loaded.summary().notes()).singleElement().asString().contains("never 'Total'");
  }

  @Test
  void totalAsACategoryIsReadAndNoted() throws IOException {
    Loaded loaded = load("firm,x\n" + "Total,1\nShell,2\n".repeat(3) + "Total,3\n", "", "x");
    assertThat(loaded.rows()).hasSize(7);
    assertThat(loaded.summary().notes()).singleElement().asString().contains("4 rows", "'Total'");
  }

  @Test
  void aSimulatorGetsEveryNumericColumnAndDeclaredVector() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("d.csv"), ",day,demand,price\n0,Mon,12,\"1,5\"\n1,Tue,7,2\n");
    ProblemSpec spec =
        ProblemReader.read(
            "data: {path: '%s', vectors: {d: onehot(day)}}\nvariables: {t: 0}\nminimize: {command: [sim]}"
                .formatted(file));
    assertThat(Loaded.of(LocalSource.files(new LocalStorage()), spec).rows().get(0L))
        .isEqualTo(Map.of("demand", List.of(12.0), "price", List.of(1.5), "d", List.of(0.0)));
  }

  @Test
  void fingerprintsTellAChangedCellFromAChangedOrder() throws IOException {
    DataSummary first = load("x,y,z\n1,2,a\n3,4,b\n", "", "x + y").summary();
    DataSummary reordered = load("x,y,z\n3,4,c\n1,2,d\n", "", "x + y").summary();
    DataSummary crossed = load("x,y,z\n1,4,a\n3,2,b\n", "", "x + y").summary();
    assertThat(reordered.contentFingerprint()).isEqualTo(first.contentFingerprint());
    assertThat(reordered.partitionFingerprint()).isNotEqualTo(first.partitionFingerprint());
    assertThat(crossed.contentFingerprint()).isNotEqualTo(first.contentFingerprint());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "+1 1:0.5 3:2\n-1\n2 2:1\n",
        "\uFEFF# made by hand 0:1\r\n+1\t3:2  1:.5 # first\r\n\r\n-1 # none\r\n2.0 qid:7 2:1e0 ",
        "1 0:0.5 2:2\n-1 \n2 1:1\n",
        "1\t0:0.5\t2:2\n-1 \n2 1:1\n"
      })
  void libsvmGivesALabelAndFeatures(String content) throws IOException {
    Loaded loaded = load(content, "", "label + sum(features)");
    assertThat(loaded.cells("label")).containsExactly(1.0, -1.0, 2.0);
    assertThat(loaded.cells("features"))
        .containsExactly(0.5, 0.0, 2.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0);
  }

  @Test
  void anIndexOfZeroFarDownShiftsEveryRowEvenForWhere() throws IOException {
    String content = "1 1:5\n".repeat(9_000) + "2 0:7 2:1\n";
    assertThat(load(content, "", "sum(features)").rows().get(0L).get("features"))
        .containsExactly(0.0, 5.0, 0.0);
    assertThat(load(content, "where: 'features[0] > 0'", "label").cells("label"))
        .containsExactly(2.0);
  }

  @Test
  void arraysGiveNumbersVectorsAndText() {
    Map<String, Object> columns =
        Map.of(
            "y", new double[] {1, Double.NaN, 3, 4},
            "x", new double[][] {{1, 2}, {3, 4}, {5, 6}, null},
            "kind", new String[] {"a", "b", " b ", "a"});
    ProblemSpec spec =
        ProblemReader.parse(
                "data: {missing: skip, vectors: {v: [x, onehot(kind)]}}\nvariables: {t: 0}\nminimize: E[t + y + sum(v)]",
                "p.yaml")
            .specForCallerRows();
    Loaded loaded = Loaded.of(LocalSource.arrays(columns), spec);
    assertThat(loaded.cells("v")).containsExactly(1.0, 2.0, 0.0, 5.0, 6.0, 1.0);
    assertThat(loaded.labels("v")).containsExactly("x[0]", "x[1]", "kind=b");
  }

  @Test
  void raggedArraysAreRefused() {
    ProblemSpec spec = ProblemReader.read("variables: {t: 0}\nminimize: E[t + sum(x)]");
    assertThatThrownBy(
            () -> Loaded.of(LocalSource.arrays(Map.of("x", new double[][] {{1, 2}, {3}})), spec))
        .hasMessageContainingAll("index 1", "same length");
    assertThatThrownBy(
            () ->
                Loaded.of(LocalSource.arrays(Map.of("x", new double[2], "y", new double[3])), spec))
        .hasMessageContaining("same length");
  }

  @Test
  void onlyColumnarOrRemoteDataAndQueriesNeedSpark() throws IOException {
    Map<String, Boolean> expected =
        Map.of(
            "ORC,PAR1\n1,2\n",
            false,
            "1 1:2\n",
            false,
            "{\"x\": 1}\n",
            false,
            "PAR1\25\0\25",
            true);
    for (Map.Entry<String, Boolean> file : expected.entrySet()) {
      ProblemSpec spec =
          Loaded.spec(Files.writeString(folder.resolve("data"), file.getKey()), "", "x");
      assertThat(LocalSource.needsSpark(spec, new LocalStorage()))
          .as(file.getKey())
          .isEqualTo(file.getValue());
    }
    for (String source : List.of("table: sales", "sql: SELECT 1", "path: 'hdfs:/sales.csv'")) {
      ProblemSpec spec =
          ProblemReader.read("data: {" + source + "}\nvariables: {t: 0}\nminimize: E[t * x]");
      assertThat(LocalSource.needsSpark(spec, new LocalStorage())).isTrue();
    }
  }

  @Test
  void aCancelledLoadStops() throws IOException {
    ProblemSpec spec = Loaded.spec(Files.writeString(folder.resolve("data"), "x\n1\n"), "", "x");
    LoadListener cancelling =
        new LoadListener() {
          @Override
          public boolean cancelled() {
            return true;
          }
        };
    assertThatThrownBy(() -> LocalSource.files(new LocalStorage()).load(spec, cancelling))
        .isInstanceOf(Stopped.class);
  }
}
