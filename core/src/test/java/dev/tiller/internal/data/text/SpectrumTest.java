package dev.tiller.internal.data.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tiller.internal.data.file.DataFile;
import dev.tiller.internal.data.file.Format;
import dev.tiller.internal.storage.LocalStorage;
import dev.tiller.internal.storage.Storage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

/** Max Ogden's csv-spectrum: public test files with their right records. */
class SpectrumTest {
  private static final Path SPECTRUM = Path.of("../../shared/data/csv-spectrum");

  @Test
  void everyFileGivesItsPublishedRecords() throws IOException {
    assumeTrue(Files.isDirectory(SPECTRUM), "../shared is absent");
    List<Storage.Entry> files = new LocalStorage().list(SPECTRUM.resolve("csvs").toString());
    assertThat(files).isNotEmpty();
    for (Storage.Entry file : files) {
      Path json = SPECTRUM.resolve("json").resolve(file.name().replace(".csv", ".json"));
      assertThat(records(file)).as(file.name()).isEqualTo(published(json));
    }
  }

  private static List<Map<String, String>> records(Storage.Entry file) {
    Dialect dialect = new Dialect(new LocalStorage(), Format.CSV, null, null, Set.of(), List.of());
    Header header =
        dialect.header(
            dialect.head(new DataFile(file.location(), file.location(), file.size(), Map.of())));
    List<Map<String, String>> rows = new ArrayList<>();
    try (Records records =
        Records.open(header.file(), header.delimiter(), header.rowsOffset(), header.rowsLine())) {
      while (records.next()) {
        Map<String, String> row = new HashMap<>();
        for (int cell = 0; cell < records.cells().count(); cell++) {
          row.put(header.names().get(cell), records.text(cell));
        }
        rows.add(row);
      }
    }
    return rows;
  }

  private static List<Map<String, String>> published(Path json) throws IOException {
    List<Map<String, String>> rows = new ArrayList<>();
    try (JsonParser parser =
        new JsonFactory().createParser(ObjectReadContext.empty(), Files.readString(json))) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token == JsonToken.START_OBJECT) {
          rows.add(new HashMap<>());
        } else if (token == JsonToken.VALUE_STRING) {
          rows.get(rows.size() - 1).put(parser.currentName(), parser.getString());
        }
      }
    }
    return rows;
  }
}
