package dev.tiller.internal.data.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tiller.internal.data.DataSummary;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every way of saving one table gives the rows of the clean file. */
class FormsTest {
  private static final String CLEAN =
      """
      name,größe,rate,paid,city
      Ann,1250.5,0.125,1,Köln
      Bob,-3,0.5,0,Bonn
      Cy,20000,0.07,1,Köln
      Di,0.001,1,1,Ulm
      """;
  private static final String KEYS = "vectors: {v: [rate..paid, onehot(city)]}";
  private static final String TERMS = "`größe` + sum(v) + (city == \"Köln\")";

  @TempDir Path folder;

  private Loaded load(byte[] content, String keys) throws IOException {
    return Loaded.file(Files.write(folder.resolve("table.txt"), content), keys, TERMS);
  }

  @Test
  void theCleanFileGivesItsCells() throws IOException {
    Loaded clean = load(CLEAN.getBytes(UTF_8), KEYS);
    assertThat(clean.cells("größe")).containsExactly(1250.5, -3.0, 20000.0, 0.001);
    assertThat(clean.cells("city=Köln")).containsExactly(1.0, 0.0, 1.0, 0.0);
    assertThat(clean.rows().get(3L).get("v")).containsExactly(1.0, 1.0, 0.0, 1.0);
    assertThat(clean.labels("v")).containsExactly("rate", "paid", "city=Köln", "city=Ulm");
    assertThat(clean.summary().detected())
        .containsAllEntriesOf(
            Map.of("format", "csv", "encoding", "UTF-8", "delimiter", "comma", "decimal", "point"));
    assertThat(clean.summary().columns())
        .contains(new DataSummary.Column("größe", "number", 4, -3, 20000));
  }

  static Stream<Named<byte[]>> forms() throws IOException {
    String semicolons = CLEAN.replace(',', ';');
    String commas = semicolons.replace('.', ',');
    Map<String, String> texts = new LinkedHashMap<>();
    texts.put("byte-order mark", "\uFEFF" + CLEAN);
    texts.put("CRLF", CLEAN.replace("\n", "\r\n"));
    texts.put("CR", CLEAN.replace('\n', '\r'));
    texts.put("CR CR LF", CLEAN.replace("\n", "\r\r\n"));
    texts.put("no last line end", CLEAN.strip());
    texts.put("DOS end of file", CLEAN + "\u001a");
    texts.put("semicolons", semicolons);
    texts.put("tabs", CLEAN.replace(',', '\t'));
    texts.put("bars", CLEAN.replace(',', '|'));
    texts.put("bars all round", CLEAN.replace(",", " | ").replaceAll("(?m)^(.+)$", "| $1 |"));
    texts.put("runs of spaces", CLEAN.replace(",", "    ").replaceAll("(?m)^(.+)$", "  $1 "));
    texts.put(
        "tabs to align",
        CLEAN
            .replace(",", "\t")
            .replace("Cy", "Cy\t")
            .replace("Di", "Di\t")
            .replace("Bob", "Bob\t"));
    texts.put("sep line", "sep=;\r\n" + semicolons);
    texts.put("sep line with a rare delimiter", "\uFEFF\"sep=^\"\n" + CLEAN.replace(',', '^'));
    texts.put("all quoted", CLEAN.replaceAll("[^,\n]+", "\"$0\""));
    texts.put("padded and quoted", CLEAN.replaceAll("[^,\n]+", " \" $0\" "));
    texts.put("no-break padding", CLEAN.replaceAll("[^,\n]+", "$0\u00A0"));
    texts.put(
        "separators and line breaks in quotes",
        CLEAN.replace("Ann", "\"A,n;n\n1,2,3,4,5\r\n\"\"x\"\"\""));
    texts.put(
        "quotes escaped as Spark does", CLEAN.replace("Ann", "\"say \\\"hi\\\", \\\"A\\\"\""));
    texts.put("a path before a closing quote", CLEAN.replace("Ann", "\"C:\\dir\\\""));
    texts.put("stray quotes", CLEAN.replace("Ann", "5\" pipe").replace("Bob", "\"Bo\" b"));
    texts.put("title", "Sales, by rate; final\n\n" + CLEAN);
    texts.put("title padded by a spreadsheet", "Report,,,,\nrate,2024,,,\n,,,,\n" + CLEAN);
    texts.put("title with an open quote", "\"Report\n" + CLEAN);
    texts.put("comments", "# made today, \"by me\n# rate,größe,paid,city\n".repeat(2_000) + CLEAN);
    texts.put("header in a comment", "# " + CLEAN);
    texts.put("header in a comment, with spaces", "# " + CLEAN.replace(',', ' '));
    texts.put("comments among the rows", CLEAN.replace("Cy", "# a, b, c, d, e\n#\nCy") + "# end\n");
    texts.put(
        "a cell that begins like a comment", CLEAN.replace("Ann", "#1").replace("Cy", "#N/A"));
    texts.put("empty rows", "\n \n" + CLEAN.replace("\n", "\n\n,,,,\n"));
    texts.put("trailing separators", CLEAN.replace("\n", ",\n"));
    texts.put(
        "trailing separators in the rows alone",
        CLEAN.replace("\n", ",,\n").replace("city,,", "city"));
    texts.put("trailing separator in the header alone", CLEAN.replace("city", "city,"));
    texts.put("an index with no name", CLEAN.replace("name", ""));
    texts.put(
        "names in other cases",
        CLEAN.replace("größe,rate,paid,city", " GRÖßE ,'Rate',\"PAID\",City"));
    texts.put("a name in decomposed Unicode", CLEAN.replace("größe", "gro\u0308ße"));
    texts.put("a repeated name that is unused", CLEAN.replaceAll("(?m)^(\\w+)", "$1,$1"));
    texts.put("decimal commas", commas);
    texts.put("quoted decimal commas", CLEAN.replaceAll("(\\d+)\\.(\\d+)", "\"$1,$2\""));
    texts.put(
        "thousands with commas",
        CLEAN.replace("1250.5", "\"1,250.5\"").replace("20000", "\"20,000\""));
    texts.put("thousands with points", commas.replace("1250", "1.250").replace("20000", "20.000"));
    texts.put(
        "thousands with spaces", commas.replace("1250", "1 250").replace("20000", "20\u00A0000"));
    texts.put("exponents", CLEAN.replace("20000", "2E+04").replace("0.001", "1.0e-3"));
    texts.put("percentages", CLEAN.replace("0.125", "12.5%").replace("0.07", "7 %"));
    texts.put("Unicode minus", CLEAN.replace('-', '\u2212'));
    texts.put("true and false", CLEAN.replace(",1,K", ",TRUE,K").replace(",0,", ",false,"));
    List<Named<byte[]>> forms = new ArrayList<>();
    texts.forEach((name, text) -> forms.add(Named.of(name, text.getBytes(UTF_8))));
    for (String encoding : List.of("UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
      forms.add(Named.of(encoding + " with a mark", ("\uFEFF" + CLEAN).getBytes(encoding)));
    }
    for (String encoding : List.of("UTF-16LE", "UTF-16BE", "windows-1252")) {
      forms.add(Named.of(encoding, commas.replace("\n", "\r\n").getBytes(encoding)));
    }
    forms.add(Named.of("gzip", gzip(CLEAN.getBytes(UTF_8))));
    forms.add(Named.of("gzip of UTF-16", gzip(CLEAN.getBytes(StandardCharsets.UTF_16))));
    return forms.stream();
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  @ParameterizedTest
  @MethodSource("forms")
  void aFormGivesTheRowsOfTheCleanFile(byte[] content) throws IOException {
    assertSameAsClean(load(content, KEYS));
  }

  private void assertSameAsClean(Loaded form) throws IOException {
    Loaded clean = load(CLEAN.getBytes(UTF_8), KEYS);
    assertThat(form.rows()).isEqualTo(clean.rows());
    assertThat(form.summary().contentFingerprint()).isEqualTo(clean.summary().contentFingerprint());
  }

  @Test
  void keysOverrideDetection() throws IOException {
    byte[] content = CLEAN.replace(',', '~').replace('.', ',').getBytes("x-MacRoman");
    assertSameAsClean(load(content, KEYS + ", delimiter: '~', encoding: macroman, decimal: comma"));
  }

  @Test
  void aFileWithNoHeaderTakesItsNamesFromTheProblem() throws IOException {
    String keys = KEYS + ", columns: [name, größe, rate, paid, city]";
    String rows = CLEAN.substring(CLEAN.indexOf('\n') + 1);
    for (String text :
        List.of(
            rows,
            rows.replace(",", ", "),
            "A title\n# a comment\n" + rows.replace(',', ' '),
            CLEAN)) {
      assertSameAsClean(load(text.getBytes(UTF_8), keys));
    }
  }

  @Test
  void theLocaleChangesNothing() throws IOException {
    Locale usual = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("tr-TR"));
    Loaded turkish;
    try {
      turkish = load(CLEAN.replace("city", "CITY").replace("paid", "PAID").getBytes(UTF_8), KEYS);
    } finally {
      Locale.setDefault(usual);
    }
    assertSameAsClean(turkish);
  }

  @Test
  void aFolderIsReadInNameOrderWhateverEachFilesDialectAndOrderOfColumns() throws IOException {
    Path parts = Files.createDirectory(folder.resolve("parts"));
    Files.writeString(
        parts.resolve("b.csv"), "CITY;paid;rate;größe\nKöln;1;0.07;20000\nUlm;1;1;0.001\n");
    Files.writeString(parts.resolve("a.csv"), CLEAN.substring(0, CLEAN.indexOf("Cy")));
    Files.writeString(parts.resolve("aa.csv"), CLEAN.substring(0, CLEAN.indexOf("Ann")));
    Files.writeString(parts.resolve("0.csv"), "\n");
    Files.writeString(parts.resolve("_SUCCESS"), "{}");
    Files.writeString(parts.resolve(".a.csv.crc"), "crc");
    assertSameAsClean(Loaded.file(parts, KEYS, TERMS));
    assertSameAsClean(Loaded.file(parts.resolve("*"), KEYS, TERMS));
  }

  @Test
  void partitionFoldersGiveColumns() throws IOException {
    List<String> lines = CLEAN.lines().toList();
    for (int row = 1; row < lines.size(); row++) {
      int cut = lines.get(row).lastIndexOf(',');
      String city = lines.get(row).substring(cut + 1).replace("ö", "%C3%B6");
      Path partition = Files.createDirectories(folder.resolve("t/day=" + row + "/city=" + city));
      Files.writeString(
          partition.resolve("part-0.csv"),
          "name,größe,rate,paid\n" + lines.get(row).substring(0, cut));
    }
    for (String path : List.of("t", "t/day=*", "t/*/*/*.csv")) {
      assertSameAsClean(Loaded.file(folder.resolve(path), KEYS, TERMS));
      assertThat(Loaded.file(folder.resolve(path), "where: day > 2", "day").cells("day"))
          .containsExactly(3.0, 4.0);
    }
  }

  @Test
  void oneColumnMayHaveDecimalCommas() throws IOException {
    Path file = Files.writeString(folder.resolve("one.csv"), "x\n1,5\n2\n-0,25\n");
    assertThat(Loaded.file(file, "", "x").cells("x")).containsExactly(1.5, 2.0, -0.25);
  }

  @Test
  void anUnclearNumberFollowsTheOtherColumnsOrCustomAndIsNoted() throws IOException {
    Path file = Files.writeString(folder.resolve("d.txt"), "x\ty\n1.250\t0,5\n");
    Loaded beside = Loaded.file(file, "", "x");
    assertThat(beside.cells("x")).containsExactly(1250.0);
    assertThat(beside.summary().notes()).singleElement().asString().contains("decimal comma");
    Loaded alone = Loaded.file(Files.writeString(file, "x\ty\n1.250\t5\n"), "", "x");
    assertThat(alone.cells("x")).containsExactly(1.25);
    assertThat(alone.summary().notes())
        .singleElement()
        .asString()
        .contains("'1.250'", "data.decimal");
  }

  @Test
  void aHeaderWithAnUnnamedIndexIsFoundThoughTheProblemNamesNoColumn() throws IOException {
    Path file = Files.writeString(folder.resolve("d.csv"), ",x1\na,2\nb,3\n");
    assertThat(Loaded.file(file, "vectors: {v: 'x*'}", "sum(v)").cells("v"))
        .containsExactly(2.0, 3.0);
  }

  @Test
  void aDecimalCommaFarDownSettlesTheNumbersAboveIt() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("late.csv"), "x;y\n" + "1.250;2,125\n".repeat(5_000) + "7;0,5\n");
    Loaded loaded = Loaded.file(file, "", "x + y");
    assertThat(loaded.rows().get(0L)).isEqualTo(Map.of("x", List.of(1250.0), "y", List.of(2.125)));
    assertThat(loaded.summary().detected()).containsEntry("decimal", "comma");
  }

  @Test
  void textThatIsNotUtf8FarDownIsReadAndNoted() throws IOException {
    String text = "x,city\n" + "1,Bonn\n".repeat(9_000) + "2,Köln\n";
    Loaded loaded =
        Loaded.file(
            Files.write(folder.resolve("late.csv"), text.getBytes("windows-1252")),
            "where: city == \"Köln\"",
            "x");
    assertThat(loaded.cells("x")).containsExactly(2.0);
    assertThat(loaded.summary().notes())
        .singleElement()
        .asString()
        .contains("late.csv:9002", "data.encoding");
  }
}
