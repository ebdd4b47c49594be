package dev.tiller.internal.data.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tiller.api.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonLinesTest {
  @TempDir Path folder;

  private Loaded load(String content, String keys, String terms) throws IOException {
    return Loaded.file(Files.writeString(folder.resolve("d.jsonl"), content), keys, terms);
  }

  @Test
  void keysAreColumnsInTheOrderOfTheFile() throws IOException {
    String content =
        """
        \uFEFF{"z": 1, "a": true, "xs": [1, 2.5], "kind": "b", "other": {"z": [9]}}\r

        {"kind": "a", "xs": [3, 4], "a": "0.5", "z": -2e0}
        {"z": NaN, "a": 1, "xs": [1, 2], "kind": "a"}
        {"z": 1, "a": 1, "xs": [1, null], "kind": "a"}
        {"z": 1, "a": 1, "xs": [1, 2]}
        """;
    Loaded loaded = load(content, "missing: skip, vectors: {v: [z..xs, onehot(kind)]}", "sum(v)");
    assertThat(loaded.labels("v")).containsExactly("z", "a", "xs[0]", "xs[1]", "kind=b");
    assertThat(loaded.cells("v"))
        .containsExactly(1.0, 1.0, 1.0, 2.5, 1.0, -2.0, 0.5, 3.0, 4.0, 0.0);
    assertThat(loaded.summary().rowsSkipped()).isEqualTo(3);
  }

  @Test
  void aStrayByteLeavesTheRestOfItsLineAlone() throws IOException {
    byte[] content = "{\"city\": \"Köln\", \"note\": \"?\"}".getBytes(UTF_8);
    content[content.length - 3] = (byte) 0xe9;
    Loaded loaded =
        Loaded.file(Files.write(folder.resolve("d.jsonl"), content), "", "(city == \"Köln\")");
    assertThat(loaded.cells("city=Köln")).containsExactly(1.0);
    assertThat(loaded.summary().notes()).singleElement().asString().contains("d.jsonl:1");
  }

  @Test
  void aKeyMayFirstOccurFarDown() throws IOException {
    assertThat(load("{\"x\": 1}\n".repeat(5_000) + "{\"y\": 7}", "missing: skip", "y").cells("y"))
        .containsExactly(7.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"x": 2 | not valid JSON
          [{"x": 2}] | not a JSON object
          {"x": 2} {"x": 3} | more after
          {"x": 2, "x": 3} | occurs twice
          {"x": [2]} | another kind of value
          {"x": "two"} | not a number
          {"y": 2} | missing value
          """)
  void aBadLineIsNamed(String line, String cause) {
    assertThatThrownBy(() -> load("{\"x\": 1}\n" + line + "\n", "", "x"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("d.jsonl:2:", cause);
  }
}
