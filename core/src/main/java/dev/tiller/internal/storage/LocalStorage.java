package dev.tiller.internal.storage;

import java.io.BufferedOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** This machine's files: plain paths, and those that begin with {@code file:}. */
public final class LocalStorage implements Storage {
  private static final long serialVersionUID = 1L;
  private static final String SCHEME = "file:";

  /** Whether a location is a plain path or a {@code file:} one. */
  public static boolean holds(String location) {
    return !Locations.hasScheme(location) || location.startsWith(SCHEME);
  }

  /** The location as a plain path. */
  public static String plain(String location) {
    return location.startsWith(SCHEME + "/")
        ? location.substring(SCHEME.length()).replaceFirst("^//(localhost)?/", "/")
        : location;
  }

  @Override
  public InputStream open(String file, long offset) throws IOException {
    InputStream in = new FileInputStream(path(file).toFile());
    try {
      in.skipNBytes(offset);
      return in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  @Override
  public Optional<Entry> find(String location) throws IOException {
    Path path = path(location);
    if (!Files.exists(path)) {
      return Optional.empty();
    }
    BasicFileAttributes facts = Files.readAttributes(path, BasicFileAttributes.class);
    return Optional.of(
        new Entry(
            location, facts.isDirectory(), facts.size(), facts.lastModifiedTime().toMillis()));
  }

  @Override
  public List<Entry> list(String folder) throws IOException {
    List<Entry> entries = new ArrayList<>();
    if (Files.isDirectory(path(folder))) {
      try (Stream<Path> paths = Files.list(path(folder))) {
        for (String name : paths.map(p -> p.getFileName().toString()).sorted().toList()) {
          find(Locations.resolve(folder, name)).ifPresent(entries::add);
        }
      }
    }
    return entries;
  }

  @Override
  public String qualified(String location) {
    return holds(location)
        ? SCHEME + Path.of(plain(location)).toAbsolutePath().normalize()
        : location;
  }

  @Override
  public void write(String file, Content content) throws IOException {
    Path target = withFolder(file);
    Path draft = path(Locations.draftOf(file));
    try {
      try (FileChannel channel =
          FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel));
        content.writeTo(out);
        out.flush();
        channel.force(false);
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  @Override
  public boolean create(String file, byte[] content) throws IOException {
    Path target = withFolder(file);
    try {
      Files.write(target, content, StandardOpenOption.CREATE_NEW);
      return true;
    } catch (FileAlreadyExistsException taken) {
      return false;
    }
  }

  @Override
  public void delete(String file) throws IOException {
    Files.deleteIfExists(path(file));
  }

  private static Path withFolder(String file) throws IOException {
    Path target = path(file).toAbsolutePath();
    Path folder = target.getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    return target;
  }

  private static Path path(String location) throws IOException {
    if (!holds(location)) {
      throw new IOException("only Spark can reach this file system");
    }
    try {
      return Path.of(plain(location));
    } catch (InvalidPathException e) {
      throw new IOException("this is not a valid path (" + e.getReason() + ")", e);
    }
  }
}
