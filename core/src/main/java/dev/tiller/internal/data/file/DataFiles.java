package dev.tiller.internal.data.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Suggestions;
import dev.tiller.internal.input.Text;
import dev.tiller.internal.storage.Locations;
import dev.tiller.internal.storage.Storage;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The files that {@code data.path} stands for, in name order. Empty ones are left out, and so are
 * those in a folder whose names begin with a dot or an underscore.
 *
 * @param base the folder below which partition folders count
 * @param wholeFolder whether they are all of {@code base}, in partition folders or directly
 */
public record DataFiles(List<DataFile> files, String base, boolean wholeFolder) {
  /** Deeper folders can only come from a link that leads in a circle. */
  private static final int DEEPEST_FOLDER = 32;

  /** What Hive and Spark name the folder of rows whose key is null. */
  private static final String NULL_KEY = "__HIVE_DEFAULT_PARTITION__";

  /**
   * Lists the files, of which there is at least one.
   *
   * @throws BadInputException if there are none
   */
  public static DataFiles find(Storage storage, Text path) {
    try {
      return list(storage, path);
    } catch (IOException e) {
      throw path.error("cannot read " + path.value() + ": " + Faults.reason(e) + ".");
    }
  }

  /** The size of all the files. */
  public long bytes() {
    long bytes = 0;
    for (DataFile file : files) {
      bytes += file.size();
    }
    return bytes;
  }

  private static DataFiles list(Storage storage, Text path) throws IOException {
    Optional<Storage.Entry> literal = storage.find(path.value());
    List<Storage.Entry> roots =
        literal.isPresent() ? List.of(literal.get()) : visible(storage.glob(path.value()));
    if (roots.isEmpty()) {
      throw notFound(storage, path);
    }
    boolean folder = literal.isPresent() && literal.get().folder();
    String base = folder ? path.value() : Locations.parent(path.value());
    int wildParts = 1;
    while (literal.isEmpty() && !base.isEmpty() && storage.find(base).isEmpty()) {
      base = Locations.parent(base);
      wildParts++;
    }
    List<DataFile> files = new ArrayList<>();
    boolean partitioned = true;
    for (Storage.Entry root : roots) {
      List<String> folders = new ArrayList<>();
      String above = root.location();
      for (int part = 0; literal.isEmpty() && part < wildParts; part++) {
        if (part > 0 || root.folder()) {
          folders.add(0, Locations.name(above));
        }
        above = Locations.parent(above);
      }
      partitioned &= collect(storage, root, folders, files, path);
    }
    if (files.isEmpty()) {
      throw path.error(path.value() + " is empty: there are no rows of data.");
    }
    return new DataFiles(files, base, folder && partitioned);
  }

  /** Adds the files at or under an entry, and tells whether all its folders are partitions. */
  private static boolean collect(
      Storage storage, Storage.Entry entry, List<String> folders, List<DataFile> files, Text path)
      throws IOException {
    if (!entry.folder()) {
      if (entry.size() > 0) {
        files.add(
            new DataFile(
                entry.location(),
                storage.qualified(entry.location()),
                entry.size(),
                keys(folders)));
      }
      return true;
    }
    if (folders.size() > DEEPEST_FOLDER) {
      throw path.error("the folders under " + path.value() + " never end. Is there a link to one?");
    }
    List<Storage.Entry> entries = visible(storage.list(entry.location()));
    boolean hasFiles = entries.stream().anyMatch(inner -> !inner.folder());
    boolean partitioned = true;
    for (Storage.Entry inner : entries) {
      List<String> below = new ArrayList<>(folders);
      if (inner.folder() && hasFiles) {
        throw path.error(
            entry.location()
                + " holds files and also the folder "
                + Faults.quote(inner.name())
                + ", so it is unclear which are the data. Name them with a pattern, such as "
                + Locations.resolve(entry.location(), "*.csv")
                + ".");
      }
      if (inner.folder()) {
        below.add(inner.name());
        partitioned &= inner.name().contains("=");
      }
      partitioned &= collect(storage, inner, below, files, path);
    }
    return partitioned;
  }

  private static List<Storage.Entry> visible(List<Storage.Entry> entries) {
    return entries.stream().filter(entry -> !isHidden(entry.name())).toList();
  }

  /** Markers such as _SUCCESS, checksums, and the lock files of office programs. */
  private static boolean isHidden(String name) {
    return name.startsWith(".")
        || name.startsWith("~$")
        || (name.startsWith("_") && !name.contains("="));
  }

  private static Map<String, String> keys(List<String> folders) {
    Map<String, String> keys = new LinkedHashMap<>();
    for (String folder : folders) {
      int equals = folder.indexOf('=');
      if (equals > 0) {
        String value = folder.substring(equals + 1);
        keys.put(
            unescaped(folder.substring(0, equals)), value.equals(NULL_KEY) ? "" : unescaped(value));
      }
    }
    return keys;
  }

  private static String unescaped(String name) {
    try {
      return URLDecoder.decode(name.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException notEscaped) {
      return name;
    }
  }

  private static BadInputException notFound(Storage storage, Text path) throws IOException {
    List<String> beside =
        storage.list(Locations.parent(path.value())).stream().map(Storage.Entry::name).toList();
    return path.error(
        "no file or folder matches "
            + path.value()
            + "."
            + Suggestions.didYouMean(Locations.name(path.value()), beside));
  }
}
