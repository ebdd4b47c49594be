package dev.tiller.internal.data.file;

import dev.tiller.internal.input.Text;
import dev.tiller.internal.problem.DataSpec;
import dev.tiller.internal.storage.Locations;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The formats of data files. */
public enum Format {
  CSV,
  LIBSVM,
  PARQUET,
  ORC,
  JSON;

  /** So many lines with no feature leave a file that is not named as LIBSVM a delimited one. */
  private static final int LIBSVM_LINES = 200;

  /** The format that {@code data.format} names, or else that a file's content and name show. */
  public static Format of(DataSpec data, TextFile file) {
    Format binary = byMagic(file);
    Text named = data.format();
    if (named == null) {
      return binary != null ? binary : ofText(file, data);
    }
    Format format = valueOf(named.value().toUpperCase(Locale.ROOT));
    if (binary == null ? !format.isText() : binary != format) {
      throw named.error(
          file.location()
              + (binary == null ? " is not a " + format + " file." : " is a " + binary + " file.")
              + " Correct data.format, or leave it out.");
    }
    return format;
  }

  /** Whether Tiller's own readers read it, on either engine. */
  public boolean isText() {
    return this != PARQUET && this != ORC;
  }

  /** The first facts to show of so many files of this format; more may be added. */
  public Map<String, String> detected(int files) {
    Map<String, String> detected = new LinkedHashMap<>();
    detected.put("format", toString());
    if (files > 1) {
      detected.put("files", Integer.toString(files));
    }
    return detected;
  }

  private static @Nullable Format byMagic(TextFile file) {
    String magic = file.magic();
    // A header may begin with the same letters, but text has no control character so early.
    boolean binary = magic.chars().anyMatch(c -> c < '\t' || (c > '\r' && c < ' '));
    if (binary && (magic.startsWith("PAR1") || magic.startsWith("PARE"))) {
      return PARQUET;
    }
    return binary && magic.startsWith("ORC") ? ORC : null;
  }

  private static Format ofText(TextFile file, DataSpec data) {
    String name = Locations.name(file.location()).toLowerCase(Locale.ROOT);
    name = name.endsWith(".gz") ? name.substring(0, name.length() - ".gz".length()) : name;
    return switch (name.substring(name.lastIndexOf('.') + 1)) {
      case "json", "jsonl", "ndjson" -> JSON;
      case "libsvm", "svm", "svmlight" -> LIBSVM;
      default -> byContent(file.firstText(), data);
    };
  }

  private static Format byContent(String head, DataSpec data) {
    if (head.startsWith("{")
        || (head.startsWith("[") && head.substring(1).strip().startsWith("{"))) {
      return head.contains("\":") || head.contains("\" :") ? JSON : CSV;
    }
    return data.columns().isEmpty() && looksLikeLibsvm(head) ? LIBSVM : CSV;
  }

  private static boolean looksLikeLibsvm(String head) {
    Iterator<String> lines = head.lines().iterator();
    for (int count = 0; count < LIBSVM_LINES && lines.hasNext(); ) {
      String line = lines.next().strip();
      if (!line.isEmpty() && !line.startsWith("#")) {
        if ("+-.0123456789".indexOf(line.charAt(0)) < 0) {
          return false;
        }
        if (line.indexOf(':') > 0) {
          return Pattern.compile("[-+.0-9eE]+\\s+(qid|[0-9]+):").matcher(line).lookingAt();
        }
        count++;
      }
    }
    return false;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
