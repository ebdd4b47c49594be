package dev.tiller.spark.internal.storage;

import dev.tiller.internal.storage.LocalStorage;
import dev.tiller.internal.storage.Locations;
import dev.tiller.internal.storage.Storage;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkFiles;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Files on any Hadoop file system. A location with no scheme is a local file, or else the copy of a
 * file of that name that was sent with {@code --files}. Local files bypass Hadoop, which would
 * leave a checksum file beside each.
 */
public final class HadoopStorage implements Storage {
  private static final long serialVersionUID = 1L;

  private static final List<String> SHIPPING_KEYS = List.of("spark.files", "spark.yarn.dist.files");

  private final LocalStorage local = new LocalStorage();

  /** The driver's, which relative paths start from. An executor has another of its own. */
  private final String workingFolder = new File("").getAbsolutePath();

  /** What differs from Hadoop's defaults. The whole would add some 100 kB to every task. */
  private final HashMap<String, String> settings = new HashMap<>();

  private final HashSet<String> shipped = new HashSet<>();
  private transient @Nullable Configuration configuration;

  private HadoopStorage(Configuration configuration, SparkConf spark) {
    this.configuration = configuration;
    for (Map.Entry<String, String> setting : configuration) {
      String[] sources = configuration.getPropertySources(setting.getKey());
      if (sources == null || !sources[sources.length - 1].endsWith("-default.xml")) {
        settings.put(setting.getKey(), setting.getValue());
      }
    }
    SHIPPING_KEYS.stream()
        .flatMap(key -> Arrays.stream(spark.get(key, "").split(",", -1)))
        .filter(file -> !file.isEmpty())
        .forEach(file -> shipped.add(Locations.name(file.replace("%20", " "))));
  }

  /**
   * The files that a session can reach, with any settings that it has been given since its start.
   */
  public static HadoopStorage of(SparkSession spark) {
    return new HadoopStorage(spark.sessionState().newHadoopConf(), spark.sparkContext().getConf());
  }

  /**
   * The files that Spark's settings lead to. Only those sent with --files need Spark to be running.
   */
  public static HadoopStorage of(SparkConf spark) {
    return new HadoopStorage(SparkHadoopUtil.get().newConfiguration(spark), spark);
  }

  /** Whether a local file is absent, so that only its shipped copy can serve. */
  public boolean needsShippedCopy(String location) {
    return LocalStorage.holds(location)
        && shipped.contains(Locations.name(location))
        && !new File(absolute(location)).exists();
  }

  @Override
  public InputStream open(String file, long offset) throws IOException {
    if (LocalStorage.holds(file)) {
      return local.open(orShipped(file), offset);
    }
    FSDataInputStream in = system(file).open(path(file));
    try {
      in.seek(offset);
      return in;
    } catch (IOException fault) {
      in.close();
      throw fault;
    }
  }

  @Override
  public Optional<Entry> find(String location) throws IOException {
    if (LocalStorage.holds(location)) {
      return local
          .find(orShipped(location))
          .map(found -> new Entry(location, found.folder(), found.size(), found.modified()));
    }
    try {
      return Optional.of(entry(location, system(location).getFileStatus(path(location))));
    } catch (FileNotFoundException absent) {
      return Optional.empty();
    }
  }

  @Override
  public List<Entry> list(String folder) throws IOException {
    if (LocalStorage.holds(folder)) {
      return local.list(folder);
    }
    if (find(folder).filter(Entry::folder).isEmpty()) {
      return List.of();
    }
    return Arrays.stream(system(folder).listStatus(path(folder)))
        .map(status -> entry(Locations.resolve(folder, status.getPath().getName()), status))
        .sorted(Comparator.comparing(Entry::name))
        .toList();
  }

  @Override
  public String qualified(String location) {
    return local.qualified(orShipped(location));
  }

  @Override
  public void write(String file, Content content) throws IOException {
    if (LocalStorage.holds(file)) {
      local.write(file, content);
      return;
    }
    FileSystem system = system(file);
    Path draft = path(Locations.draftOf(file));
    try {
      try (OutputStream out = system.create(draft, false)) {
        content.writeTo(out);
      }
      replace(system, draft, path(file));
    } catch (IOException | RuntimeException fault) {
      system.delete(draft, false);
      throw fault;
    }
  }

  /** HDFS replaces a file in one step. Elsewhere it is absent for a moment, but never partial. */
  private void replace(FileSystem system, Path draft, Path target) throws IOException {
    if ("hdfs".equals(system.getUri().getScheme())) {
      FileContext.getFileContext(system.getUri(), configuration())
          .rename(draft, target, Options.Rename.OVERWRITE);
      return;
    }
    system.delete(target, false);
    if (!system.rename(draft, target)) {
      throw new IOException("the file system refused to rename a file to " + target.getName());
    }
  }

  @Override
  public boolean create(String file, byte[] content) throws IOException {
    if (LocalStorage.holds(file)) {
      return local.create(file, content);
    }
    try (OutputStream out = system(file).create(path(file), false)) {
      out.write(content);
      return true;
    } catch (FileAlreadyExistsException taken) {
      return false;
    }
  }

  @Override
  public void delete(String file) throws IOException {
    if (LocalStorage.holds(file)) {
      local.delete(file);
    } else {
      system(file).delete(path(file), false);
    }
  }

  private String absolute(String location) {
    return Locations.resolve(workingFolder, LocalStorage.plain(location));
  }

  private String orShipped(String location) {
    if (!needsShippedCopy(location)) {
      return absolute(location);
    }
    String name = Locations.name(location);
    return new File(name).exists() ? name : SparkFiles.get(name);
  }

  private static Entry entry(String location, FileStatus status) {
    return new Entry(location, status.isDirectory(), status.getLen(), status.getModificationTime());
  }

  private FileSystem system(String location) throws IOException {
    try {
      return path(location).getFileSystem(configuration());
    } catch (RuntimeException unusable) {
      // Hadoop reports an unknown host and a missing connector in this way.
      throw new IOException(unusable.getMessage(), unusable);
    }
  }

  private static Path path(String location) throws IOException {
    try {
      return new Path(location);
    } catch (IllegalArgumentException malformed) {
      throw new IOException("this is not a valid path", malformed);
    }
  }

  private synchronized Configuration configuration() {
    if (configuration == null) {
      configuration = new Configuration();
      settings.forEach(configuration::set);
    }
    return configuration;
  }
}
