package dev.tiller.internal.storage;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.PatternSyntaxException;

/** Expands a pattern one folder at a time, so that it means the same on every file system. */
final class Globs {
  private Globs() {}

  static List<Storage.Entry> expand(Storage storage, String pattern) throws IOException {
    Optional<Storage.Entry> literal = storage.find(pattern);
    if (literal.isPresent() || !hasWildcard(pattern) || Locations.parent(pattern).equals(pattern)) {
      return literal.stream().toList();
    }
    String parent = Locations.parent(pattern);
    String name = Locations.name(pattern);
    List<String> folders =
        hasWildcard(parent)
            ? expand(storage, parent).stream()
                .filter(Storage.Entry::folder)
                .map(Storage.Entry::location)
                .toList()
            : List.of(parent);
    List<Storage.Entry> found = new ArrayList<>();
    for (String folder : folders) {
      if (hasWildcard(name)) {
        storage.list(folder).stream().filter(matcher(name)).forEach(found::add);
      } else {
        storage.find(Locations.resolve(folder, name)).ifPresent(found::add);
      }
    }
    return found;
  }

  private static boolean hasWildcard(String text) {
    return text.chars().anyMatch(c -> "*?[{".indexOf(c) >= 0);
  }

  private static Predicate<Storage.Entry> matcher(String name) {
    try {
      PathMatcher matcher = FileSystems.getDefault().getPathMatcher("glob:" + name);
      return entry -> entry.name().equals(name) || matcher.matches(Path.of(entry.name()));
    } catch (PatternSyntaxException notAPattern) {
      return entry -> entry.name().equals(name);
    }
  }
}
