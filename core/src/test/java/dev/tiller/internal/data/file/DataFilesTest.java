package dev.tiller.internal.data.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tiller.internal.input.Place;
import dev.tiller.internal.input.Text;
import dev.tiller.internal.storage.LocalStorage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataFilesTest {
  @Test
  void aRelativePathIsOpenedByItsFullAddressAndShownAsItWasWritten(@TempDir Path folder)
      throws IOException {
    Path file = Files.writeString(folder.resolve("d.csv"), "x\n1\n");
    String relative = Path.of("").toAbsolutePath().relativize(file).toString();
    DataFile found =
        DataFiles.find(new LocalStorage(), new Text(relative, Place.of("p.yaml"))).files().get(0);
    assertThat(found.location()).isEqualTo(relative);
    DataFile fromAnotherFolder =
        new DataFile("leads/nowhere.csv", found.address(), found.size(), Map.of());
    assertThat(found.address()).isEqualTo("file:" + file);
    try (InputStream in = fromAnotherFolder.open(new LocalStorage(), 2)) {
      assertThat(in).hasContent("1\n");
    }
  }
}
