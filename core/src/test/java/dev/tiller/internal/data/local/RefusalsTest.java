package dev.tiller.internal.data.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.input.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What cannot be read with certainty is refused, with its place, its cause and a remedy. */
class RefusalsTest {
  @TempDir Path folder;

  private static Arguments refused(String content, String keys, String terms, String... words) {
    return Arguments.of(content, keys, terms, words);
  }

  static Stream<Arguments> refusals() {
    String five = "n,x,y\na,1,10\nb,2,20\nc,3,30\nd,4,40\ne,5,50\n";
    return Stream.of(
        refused("x,y\n1,2\n3,\n", "", "x + y", "d.csv:3", "'y'", "missing", "data.missing"),
        refused("x,y\n\"a\nb\",2\n3,NA\n", "", "y", "d.csv:4", "'y'", "missing"),
        refused("x,y\n1,2\n3,?\n", "missing: skip", "y", "d.csv:3", "'?'", "data.na"),
        refused("x,y\n1,1e999\n", "missing: skip", "y", "d.csv:2", "infinite"),
        refused("x,y\n1,2\n3\n5,6\n", "", "x", "d.csv:3", "1 cell,", "header on line 1 has 2"),
        refused(
            "x,y\n1,2\n3,4,5\n5,6\n", "missing: skip", "x", "d.csv:3", "3 cells", "data.delimiter"),
        refused("x,y\n1,5,2,5\n3,5,4,5\n", "", "x", "d.csv:2", "4 cells"),
        refused("1,2\n3,4,5\n5,6\n", "columns: [x, y]", "x", "d.csv:2", "data.columns lists 2"),
        refused("x,y\n1,\"a\n2,b\n3,c\n", "", "x", "d.csv:2", "quote"),
        refused("x,y\n1,\"a\n2,\"b\n3,c\n", "", "x", "d.csv:2", "quote"),
        refused("x,y\n1,2\nx,y\n3,4\n", "", "x", "d.csv:3", "header seems to be repeated"),
        refused(five + "Total,15,150\n", "", "x", "d.csv:7", "totals row", "data.where"),
        refused(five + "TOTAL:,15,150\nAverage,3,30\n", "", "x", "d.csv:7", "totals row"),
        refused(five + ",15,150\n", "", "x", "d.csv:7", "sums of the rows above"),
        refused(five + "Alle,15,150\n", "", "x + y", "d.csv:7", "sums of the rows above"),
        refused(five + "Total,15,\n", "", "y", "d.csv:7", "totals row"),
        refused(five, "where: n == north", "x", "'north'", "in quotes: \"north\""),
        refused("x\n1\n$5\n", "", "x", "d.csv:3", "currency sign"),
        refused("x\n1\n-Inf\n", "", "x", "d.csv:3", "infinite"),
        refused("x,y\n1,2\nTotal,2\n", "", "x", "d.csv:3", "totals row"),
        refused("x,y,x\n1,2,3\n", "", "x", "columns 1 and 3 are both named 'x'"),
        refused("a,x,x,b\n1,2,3,4\n", "vectors: {v: a..b}", "sum(v)", "both named 'x'"),
        refused("Ab,aB\n1,2\n", "", "ab", "'Ab' or 'aB'"),
        refused(
            "price,y\n1,2\n", "", "prize + y", "'prize'", "Did you mean 'price'?", "'price', 'y'"),
        refused("1,2\n3,4\n", "", "x", "d.csv:1", "no header", "data.columns"),
        refused("x:y\n1:2\n", "", "x", "'x:y'", "data.delimiter"),
        refused("x;y\n1,234;2\n", "", "x", "d.csv:2", "'1,234'", "data.decimal"),
        refused("x;y\n1.234;2\n", "", "x", "d.csv:2", "'1.234'", "data.decimal"),
        refused("x;y\n1.5;2\n2,5;3\n", "", "x", "d.csv:3", "'2,5'", "'1.5'", "data.decimal"),
        refused(
            "x|y\n" + "1.234|0.5\n".repeat(200) + "2,5|1\n", "", "x", "d.csv:2", "data.decimal"),
        refused("x;y\n1,5;2\n", "decimal: point", "x", "d.csv:2", "data.decimal"),
        refused("x\n1\n", "decimal: dash", "x", "point or comma"),
        refused("x\n1\n", "delimiter: '::'", "x", "data.delimiter must be"),
        refused("x\n1\n", "encoding: klingon", "x", "not a known encoding"),
        refused("x\n1\n", "format: parquet", "x", "not a parquet file"),
        refused("", "", "x", "no rows"),
        refused("\n\n", "", "x", "no rows"),
        refused("x,y\n", "", "x", "no rows"),
        refused(five, "where: x > 9", "y", "none of the 5 rows", "'x' runs from 1 to 5"),
        refused("x,y\n1,\n2,\n", "missing: skip", "y", "none of the 2 rows", "d.csv:2"),
        refused(five, "", "(n == \"A\")", "never 'A'", "'a', 'b', 'c', 'd', 'e'"),
        refused(five, "where: n == \"a\" or n == \"z\"", "x", "never 'z'"),
        refused(five, "where: n != \"A\"", "x", "never 'A'"),
        refused(five, "where: x > t", "x", "only columns and constants"),
        refused(five, "where: log(3 - x)", "x", "d.csv:5", "undefined"),
        refused("x,w\n1,2\n2,-0.5\n", "weight: w", "x", "d.csv:3", "negative (-0.5)"),
        refused("x,w\n1,0\n2,0\n", "weight: w", "x", "every weight", "zero"),
        refused(five, "", "n", "d.csv:2", "'a', which is not a number", "onehot"),
        refused(five, "vectors: {v: y..x}", "sum(v)", "'x..y'"),
        refused(five, "vectors: {v: lag_*}", "x", "'lag_*' matches no column"),
        refused(
            five, "vectors: {v: onehot(n)}, where: sum(v) > 0", "x", "data.where cannot use 'v'"),
        refused("x,n\n1,a\n2,a\n", "vectors: {v: onehot(n)}", "sum(v)", "no components"),
        refused("PK\3\4\0\0", "", "x", "Excel workbook"),
        refused("x\0\2\3\4\5\6\7,\0y\n", "", "x", "not a text file"),
        refused("1 1:2\n1 3:x\n", "", "sum(features)", "d.csv:2", "'3:x'"),
        refused("1 2:1 1:1 2:3\n", "", "sum(features)", "d.csv:1", "feature 2 occurs twice"),
        refused("1 1:1\n2:1 3:1\n", "", "sum(features)", "d.csv:2", "one label"),
        refused("1 99999999999999999999:1\n", "", "sum(features)", "d.csv:1", "20,000,000"));
  }

  @ParameterizedTest
  @MethodSource("refusals")
  void badDataIsRefusedClearly(String content, String keys, String terms, String[] words)
      throws IOException {
    assertRefused(Files.writeString(folder.resolve("d.csv"), content), keys, terms, words);
  }

  private static void assertRefused(Path path, String keys, String terms, String... words) {
    assertThatThrownBy(() -> Loaded.file(path, keys, terms))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words);
  }

  @Test
  void aMisspeltPathGetsASuggestion() throws IOException {
    Files.writeString(folder.resolve("sales.csv"), "x\n1\n");
    assertRefused(folder.resolve("slaes.csv"), "", "x", "Did you mean 'sales.csv'?");
  }

  @Test
  void aFileThatLacksAColumnIsNamed() throws IOException {
    Files.writeString(folder.resolve("a.csv"), "x,y\n1,2\n");
    Files.writeString(folder.resolve("b.csv"), "x,z\n1,2\n");
    assertRefused(folder, "", "x + y", "b.csv:1", "lacks the column 'y'");
  }

  @Test
  void aFolderBesideFilesIsNeitherReadNorPassedOver() throws IOException {
    Files.writeString(folder.resolve("a.csv"), "x\n1\n");
    Files.createDirectory(folder.resolve("archive"));
    assertRefused(folder, "", "x", "'archive'", "pattern");
  }

  @Test
  void aGzipFileThatIsCutShortIsNotHalfRead() throws IOException {
    String numbers =
        new Random(1).ints(100_000).mapToObj(Integer::toString).collect(Collectors.joining("\n"));
    byte[] whole = FormsTest.gzip(("x\n" + numbers).getBytes(UTF_8));
    Path file = Files.write(folder.resolve("d.csv.gz"), Arrays.copyOf(whole, whole.length - 100));
    assertRefused(file, "", "x", "d.csv.gz", "cut short");
  }

  @Test
  void bytesThatBelieTheDeclaredEncodingAreRefused() throws IOException {
    Path file = Files.write(folder.resolve("d.csv"), "x,n\n1,a\n2,é\n".getBytes("windows-1252"));
    assertRefused(file, "encoding: utf-8", "(n == \"a\")", "d.csv:3", "data.encoding");
  }

  @Test
  void limitsAreEnforced() throws IOException {
    Path file = folder.resolve("d.csv");
    Files.writeString(file, "x,y\n1,2\n3," + "4".repeat(Limits.LINE_BYTES + (1 << 17)) + "\n");
    assertRefused(file, "", "x", "d.csv:3", "longer than 16 MB");
    Files.writeString(file, "x" + ",y".repeat(Limits.COLUMNS) + "\n");
    assertRefused(file, "", "x", "d.csv:1", "250,000 columns");
    Files.write(
        file,
        IntStream.rangeClosed(-1, Limits.ONEHOT_LEVELS)
            .mapToObj(i -> i < 0 ? "id" : "u" + i)
            .toList());
    assertRefused(file, "vectors: {v: onehot(id)}", "sum(v)", "'id'", "1,000,000 different values");
  }
}
