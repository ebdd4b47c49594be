package dev.tiller.spark.internal.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.block.Layout;
import dev.tiller.internal.data.LoadListener;
import dev.tiller.internal.data.Table;
import dev.tiller.internal.problem.ProblemSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Columnar files, JSON, tables and queries give the samples of the same table in clean text. */
class ColumnarTest {
  private static final int ROWS = 3_000;
  private static final String[] COLUMNS = {
    "id",
    "int(id % 7) AS i",
    "tinyint(id % 3) AS b",
    "float(id / 4) AS f",
    "if(id % 50 = 1, null, id / 8) AS `a.b c`",
    "cast(id / 4 AS decimal(12, 2)) AS d",
    "id % 2 = 0 AS flag",
    "concat('k', id % 4) AS kind",
    "string(id) AS digits",
    "array(int(id), 2, int(id % 5)) AS xs",
    "date_add(date'2026-01-01', int(id / 1000)) AS day"
  };
  private static final String KEYS =
      "missing: skip, where: i != 3, vectors: {v: [%s, onehot(kind), onehot(b)]}";
  private static final String TERMS =
      "ID + i + f + `a.b c` + d + flag + digits + sum(v) + (day == \"2026-01-02\")";

  @TempDir Path folder;
  private final SparkSession session = Sessions.usual();

  private Dataset<Row> synthetic() {
    return session.range(0, ROWS, 1, 3).selectExpr(COLUMNS);
  }

  private Table clean() throws IOException {
    List<String> lines = new ArrayList<>(List.of("id,i,b,f,a.b c,d,flag,kind,digits,x0,x1,x2,day"));
    for (int id = 0; id < ROWS; id++) {
      lines.add(
          Stream.of(
                  id,
                  id % 7,
                  id % 3,
                  id / 4.0,
                  id % 50 == 1 ? "" : id / 8.0,
                  id / 4.0,
                  id % 2 == 0,
                  "k" + id % 4,
                  id,
                  id,
                  2,
                  id % 5,
                  "2026-01-0" + (1 + id / 1_000))
              .map(String::valueOf)
              .collect(Collectors.joining(",")));
    }
    return Loads.inProcess(
        Loads.spec(
            Files.write(folder.resolve("clean.csv"), lines), KEYS.formatted("x0..x2"), TERMS));
  }

  private Table load(Path path) {
    return Loads.inPartitions(session, Loads.spec(path, KEYS.formatted("xs"), TERMS), 40_000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc", "json"})
  void filesOfEveryTypeOfColumnAreReadInNameOrder(String format) throws IOException {
    Path path = folder.resolve("table [1]");
    synthetic().write().format(format).option("parquet.block.size", 8_192).save(path.toString());
    session.conf().set("spark.sql.files.maxPartitionBytes", "20k");
    Table table = load(path);
    assertThat(table.summary().detected())
        .containsEntry("format", format)
        .containsEntry("files", "3");
    Loads.assertSameSamples(table, clean());
  }

  @Test
  void partitionFoldersGiveColumnsToAFolderAndToAPattern() throws IOException {
    synthetic().write().partitionBy("day").parquet(folder.resolve("t").toString());
    Loads.assertSameSamples(load(folder.resolve("t")), clean());
    Loads.assertSameSamples(load(folder.resolve("t/day=2026-*")), clean());
  }

  @Test
  void aTableOfFilesAndAQueryInOnePartitionKeepTheirPositions() throws IOException {
    synthetic().write().parquet(folder.resolve("t").toString());
    session.read().parquet(folder.resolve("t").toString()).createOrReplaceTempView("stored");
    synthetic().createOrReplaceTempView("made");
    for (String source : List.of("table: stored", "sql: SELECT /*+ COALESCE(1) */ * FROM made")) {
      Loads.assertSameSamples(
          Loads.onSpark(session, Loads.spec(source + ", " + KEYS.formatted("xs"), TERMS, "")),
          clean());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 60})
  void mlVectorsMayMixDenseAndSparseRows(int width) throws IOException {
    List<Row> rows = new ArrayList<>();
    List<String> lines = new ArrayList<>();
    for (int id = 0; id < 1_200; id++) {
      Vector vector =
          Vectors.sparse(width, new int[] {id % 3, width - 1}, new double[] {id + 1, 1});
      rows.add(RowFactory.create(id % 2.0, id % 10 == 0 ? vector.toDense() : vector));
      lines.add(id % 2 + " " + (id % 3 + 1) + ":" + (id + 1) + " " + width + ":1");
    }
    StructType schema =
        new StructType().add("label", "double").add("features", SQLDataTypes.VectorType());
    Dataset<Row> frame = session.createDataFrame(rows, schema).coalesce(1);
    frame.write().parquet(folder.resolve("t").toString());
    String terms = "label + sum(features)";
    ProblemSpec text = Loads.spec(Files.write(folder.resolve("svm"), lines), "", terms);
    Table files = Loads.onSpark(session, Loads.spec(folder.resolve("t"), "", terms));
    assertThat(files.layout().fields().get("features").parts().get(0))
        .isInstanceOf(width > 10 ? Layout.Sparse.class : Layout.Dense.class);
    Loads.assertSameSamples(files, Loads.inProcess(text));
    Loads.assertSameSamples(
        SparkSource.of(frame).load(Loads.callerSpec(terms, ""), LoadListener.SILENT),
        Loads.inProcess(text));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          if(id = 1500, double('NaN'), 1.0d) | row 501: the column 'x' has a missing value
          if(id = 1500, null, 1) | row 501: the column 'x' has a missing value
          array(1, if(id = 1500, null, 1)) | row 501: the column 'x' has a missing value
          array_repeat(1, if(id = 1500, 3, 2)) | row 501: the column 'x' has a vector of 3 components
          map(1, 2) | the column 'x' has the type map<int,int>
          """)
  void aBadCellIsNamedByFileRowAndColumn(String cell, String message) {
    session
        .range(0, ROWS, 1, 3)
        .selectExpr(cell + " AS x")
        .write()
        .parquet(folder.resolve("t").toString());
    assertRefused(Loads.spec(folder.resolve("t"), "", "sum(x)"), message);
  }

  @Test
  void faultsThatSparkFindsAreBadInputToo() throws IOException {
    assertRefused(Loads.spec("table: absent", "x", ""), "absent");
    assertRefused(Loads.spec("sql: SELEKT 1", "x", ""), "SELEKT");
    assertRefused(Loads.spec("sql: SELECT id AS x FROM range(0)", "x", ""), "no rows");
    Path json = Files.writeString(folder.resolve("d.json"), "{\"x\": 1}\n{\"x\": 2\n{\"x\": 3}\n");
    assertRefused(Loads.spec(json, "", "x"), "d.json");
    Path parquet =
        Files.writeString(folder.resolve("cut.parquet"), "PAR1\25\0\25 and then nothing");
    assertRefused(Loads.spec(parquet, "", "x"), "cut.parquet");
    session
        .range(3)
        .selectExpr("double(id) AS x")
        .coalesce(1)
        .write()
        .parquet(folder.resolve("t/a=1").toString());
    session
        .range(3)
        .selectExpr("'text' AS x")
        .coalesce(1)
        .write()
        .parquet(folder.resolve("t/a=2").toString());
    assertRefused(Loads.spec(folder.resolve("t"), "", "x"), "a=2");
  }

  private void assertRefused(ProblemSpec spec, String words) {
    assertThatThrownBy(() -> Loads.onSpark(session, spec))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words)
        .hasMessageNotContaining("\tat ");
  }
}
