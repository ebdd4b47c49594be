package dev.tiller.internal.data.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.storage.LocalStorage;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Seeded random dialects must read back exactly; random damage must give rows or a clean error. */
class FuzzTest {
  private static final int TRIALS = Integer.getInteger("fuzz.trials", 300);
  private static final List<String> NOTES =
      List.of(
          "plain",
          "",
          "a,b",
          "a;b;c",
          "x",
          "1\t2",
          "two words",
          "say \"y\"",
          "l1\nl2",
          "1,2\r\n3,4\n",
          "é|è",
          "#4",
          "2024-01-05");
  private static final List<String> PREAMBLES =
      List.of("", "", "Report\n", "# x, y; z\n", "\n\n", "Made on, a Monday\nby; us\n\n");

  @TempDir Path folder;

  private record Written(byte[] content, List<Double> x, List<Double> y) {}

  private static <T> T any(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static Written randomFile(Random random) {
    String delimiter = any(random, List.of(",", ";", "\t", "|", " ", "   ", ", "));
    String end =
        (random.nextInt(5) == 0 ? delimiter : "") + any(random, List.of("\n", "\r\n", "\r"));
    char mark = random.nextBoolean() ? '.' : ',';
    List<String> names =
        new ArrayList<>(List.of("x", "y", "note", "other note").subList(0, 2 + random.nextInt(3)));
    Collections.shuffle(names, random);
    boolean quoteAll = random.nextInt(4) == 0;
    UnaryOperator<String> quote =
        cell ->
            quoteAll
                    || cell.isEmpty()
                    || cell.matches("(?s).*[\"\r\n\t].*")
                    || cell.contains(delimiter.substring(0, 1))
                ? "\"" + cell.replace("\"", "\"\"") + "\""
                : cell;
    StringBuilder text = new StringBuilder(any(random, PREAMBLES));
    text.append(names.stream().map(quote).collect(Collectors.joining(delimiter))).append(end);
    Map<String, List<Double>> numbers = Map.of("x", new ArrayList<>(), "y", new ArrayList<>());
    for (int row = 0, rows = 1 + random.nextInt(random.nextInt(10) == 0 ? 3_000 : 8);
        row < rows;
        row++) {
      StringJoiner line = new StringJoiner(delimiter, "", end);
      for (String name : names) {
        if (numbers.containsKey(name)) {
          double value = random.nextInt(-100_000, 100_000) / 100.0;
          numbers.get(name).add(value);
          line.add(quote.apply(Double.toString(value).replace('.', mark)));
        } else {
          line.add(quote.apply(any(random, NOTES)));
        }
      }
      text.append(line).append(random.nextInt(20) == 0 ? end : "");
    }
    Charset charset =
        Charset.forName(any(random, List.of("UTF-8", "UTF-16", "UTF-16LE", "windows-1252")));
    return new Written(text.toString().getBytes(charset), numbers.get("x"), numbers.get("y"));
  }

  @Test
  void randomDialectsReadBackExactly() throws IOException {
    for (int seed = 0; seed < TRIALS; seed++) {
      Written written = randomFile(new Random(seed));
      Loaded loaded =
          Loaded.file(Files.write(folder.resolve("seed" + seed), written.content()), "", "x + y");
      assertThat(loaded.cells("x")).as("seed %d", seed).isEqualTo(written.x());
      assertThat(loaded.cells("y")).as("seed %d", seed).isEqualTo(written.y());
    }
  }

  @Test
  void piecesOfAnySizeGiveTheRowsOfTheWholeFile() throws IOException {
    for (int seed = 0; seed < TRIALS / 3; seed++) {
      Random random = new Random(seed);
      Written written = randomFile(random);
      ProblemSpec spec =
          Loaded.spec(Files.write(folder.resolve("seed" + seed), written.content()), "", "x + y");
      long bytes =
          1L + random.nextInt(written.content().length / 3) + written.content().length / 30;
      Loaded loaded = Loaded.of(LocalSource.files(new LocalStorage(), bytes), spec);
      assertThat(loaded.cells("x")).as("seed %d", seed).isEqualTo(written.x());
      assertThat(loaded.rows().lastKey()).isEqualTo(written.x().size() - 1);
    }
  }

  @Test
  void damagedFilesGiveRowsOrACleanError() throws IOException {
    byte[] troublesome = "\"\"\\,;\t |\r\n#:{-.e0\0\u001f".getBytes(UTF_8);
    int refused = 0;
    for (int seed = 0; seed < 3 * TRIALS; seed++) {
      Random random = new Random(seed);
      boolean libsvm = seed % 5 == 0;
      byte[] content =
          libsvm
              ? "# c\n1 1:0.5 3:2\n-1\n1 2:1e3 # d\n".getBytes(UTF_8)
              : randomFile(random).content();
      for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
        content[random.nextInt(Math.min(content.length, 150))] =
            random.nextInt(4) == 0
                ? (byte) random.nextInt()
                : troublesome[random.nextInt(troublesome.length)];
      }
      Path file =
          Files.write(
              folder.resolve("damaged"),
              Arrays.copyOf(
                  content,
                  random.nextInt(4) == 0 ? random.nextInt(content.length) : content.length));
      String keys =
          any(
              random,
              List.of(
                  "",
                  "",
                  "missing: skip",
                  "columns: [x, y, z]",
                  "delimiter: spaces",
                  "encoding: utf-8"));
      try {
        assertThat(Loaded.file(file, keys, libsvm ? "label" : "x + y").rows())
            .as("seed %d", seed)
            .isNotEmpty();
      } catch (BadInputException clean) {
        assertThat(clean.getMessage()).as("seed %d", seed).doesNotContain("Exception", "null");
        refused++;
      }
    }
    assertThat(refused).isBetween(TRIALS / 10, 3 * TRIALS - TRIALS / 10);
  }
}
