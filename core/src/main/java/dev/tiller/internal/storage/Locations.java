package dev.tiller.internal.storage;

import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/** Takes locations apart and joins them, as text. */
public final class Locations {
  /** Two letters at least, so that a Windows drive is not a scheme. */
  private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:/");

  private static final Pattern ROOT = Pattern.compile("([A-Za-z][A-Za-z0-9+.-]*:(//[^/]*)?)?/?");

  private Locations() {}

  /** Whether the location names its file system, as {@code hdfs://host/data} does. */
  public static boolean hasScheme(String location) {
    return SCHEME.matcher(location).lookingAt();
  }

  /** A path as seen from a folder; an empty folder is the working folder. */
  public static String resolve(String folder, String path) {
    if (folder.isEmpty() || hasScheme(path) || path.startsWith("/") || path.startsWith(":\\", 1)) {
      return path;
    }
    return folder.endsWith("/") ? folder + path : folder + "/" + path;
  }

  /** The folder that holds a location; empty for a bare name, and a root for itself. */
  public static String parent(String location) {
    if (isRoot(location)) {
      return location;
    }
    String path = withoutLastSlash(location);
    String folder = path.substring(0, path.lastIndexOf('/') + 1);
    return isRoot(folder) ? folder : withoutLastSlash(folder);
  }

  /** The last part of a location. */
  public static String name(String location) {
    String path = withoutLastSlash(location);
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** A hidden name beside a file, under which it is written before it takes the file's place. */
  public static String draftOf(String file) {
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    return resolve(parent(file), "." + name(file) + "." + unique + ".tmp");
  }

  private static boolean isRoot(String location) {
    return (location.startsWith("/") || hasScheme(location)) && ROOT.matcher(location).matches();
  }

  private static String withoutLastSlash(String location) {
    int end = location.length();
    while (end > 0 && location.charAt(end - 1) == '/') {
      end--;
    }
    return location.substring(0, end);
  }
}
