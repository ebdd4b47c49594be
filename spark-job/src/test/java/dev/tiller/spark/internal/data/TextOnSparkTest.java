package dev.tiller.spark.internal.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.data.Table;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.problem.ProblemSpec;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Text gives the same samples on Spark, in many partitions, as the clean file does in process. */
class TextOnSparkTest {
  private static final String KEYS =
      "where: x > -1.5, missing: skip, vectors: {v: [x, onehot(city)]}";
  private static final String TERMS = "y + sum(v) + (city == \"Köln\")";
  private static final String CLEAN = clean();

  @TempDir Path folder;
  private final SparkSession session = Sessions.usual();

  private Table onSpark(ProblemSpec spec) {
    return Loads.inPartitions(session, spec, 9_000);
  }

  /** A synthetic table in which one level first occurs near the end. */
  private static String clean() {
    Random random = new Random(3);
    StringBuilder text = new StringBuilder("note,x,y,city\n");
    for (int row = 0; row < 2_000; row++) {
      String city = row > 1_990 ? "Aachen" : List.of("Köln", "Bonn", "Ulm").get(random.nextInt(3));
      String y = row % 97 == 5 ? "NA" : Integer.toString(random.nextInt(100));
      text.append("memo,")
          .append(random.nextGaussian())
          .append(',')
          .append(y)
          .append(',')
          .append(city)
          .append('\n');
    }
    return text.toString();
  }

  static Stream<Named<byte[]>> forms() throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write(CLEAN.getBytes(UTF_8));
    }
    String european = "sep=;\nBericht\n\n" + CLEAN.replace(',', ';').replace('.', ',');
    return Stream.of(
        Named.of("clean", CLEAN.getBytes(UTF_8)),
        Named.of(
            "mark, CRLF, empty rows",
            ("\uFEFF" + CLEAN.replace("\n", ",\r\n,,,\r\n")).getBytes(UTF_8)),
        Named.of("CR and tabs", CLEAN.replace('\n', '\r').replace(',', '\t').getBytes(UTF_8)),
        Named.of("Excel in Germany", european.getBytes("windows-1252")),
        Named.of("UTF-16", CLEAN.getBytes(StandardCharsets.UTF_16)),
        Named.of("gzip", zipped.toByteArray()),
        Named.of(
            "rows inside quotes",
            CLEAN.replace("memo", "\"a\nb,1,2,Ulm\n\"\"c\"\"\n\"").getBytes(UTF_8)));
  }

  private Table clean(String keys) throws IOException {
    return Loads.inProcess(
        Loads.spec(Files.writeString(folder.resolve("clean.csv"), CLEAN), keys, TERMS));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void aFormGivesTheSamplesOfTheCleanFile(byte[] content) throws IOException {
    Table form =
        Loads.onSpark(
            session, Loads.spec(Files.write(folder.resolve("form"), content), KEYS, TERMS));
    Table clean = clean(KEYS);
    assertThat(form.layout()).isEqualTo(clean.layout());
    assertThat(form.summary().columns()).isEqualTo(clean.summary().columns());
    assertThat(form.summary().contentFingerprint()).isEqualTo(clean.summary().contentFingerprint());
    Loads.assertSameSamples(form, clean);
  }

  @Test
  void aFolderGivesTheSamplesOfOneFileAlsoOnTheDriver() throws IOException {
    List<String> lines = CLEAN.lines().toList();
    Path parts = Files.createDirectory(folder.resolve("parts"));
    Files.write(parts.resolve("a.csv"), lines.subList(0, 1_500));
    Stream<String> rest = Stream.concat(Stream.of(lines.get(0)), lines.stream().skip(1_500));
    Files.write(
        parts.resolve("b.csv"), rest.map(line -> line.replaceAll("(.*),(.*)", "$2,$1")).toList());
    Files.createFile(parts.resolve("_SUCCESS"));
    Table table = onSpark(Loads.spec("path: '" + parts + "', " + KEYS, TERMS, ""));
    Table clean = clean(KEYS);
    List<Sample> small = List.of(new Sample.Level(1), new Sample.Batch(4, 700));
    assertThat(table.engine().sum(RowJob.digest(table.layout()), small))
        .containsExactlyElementsOf(clean.engine().sum(RowJob.digest(clean.layout()), small));
    Loads.assertSameSamples(table, clean);
  }

  @Test
  void libsvmWithALateIndexOfZeroAgrees() throws IOException {
    String rows =
        IntStream.range(1, 4_000)
            .mapToObj(i -> i % 2 + " " + (i % 7 + 1) + ":" + i + " 9:1\n")
            .collect(Collectors.joining());
    ProblemSpec spec =
        Loads.spec(
            Files.writeString(folder.resolve("svm"), rows + "1 0:2\n"),
            "",
            "label + sum(features)");
    Table table = onSpark(spec);
    assertThat(table.layout().fields().get("features").width()).isEqualTo(10);
    Loads.assertSameSamples(table, Loads.inProcess(spec));
  }

  @Test
  void theFirstFaultIsReportedWithItsLineAndNothingStaysCached() throws IOException {
    String text =
        "note,x\n"
            + "\"two\nlines\",1\n".repeat(3_000)
            + "a,oops\n"
            + "a,2\n".repeat(5_000)
            + "a\n";
    ProblemSpec spec = Loads.spec(Files.writeString(folder.resolve("d.csv"), text), "", "x");
    assertThatThrownBy(() -> onSpark(spec))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("d.csv:6002:", "'oops'");
    assertThat(session.sparkContext().getPersistentRDDs().isEmpty()).isTrue();
  }
}
