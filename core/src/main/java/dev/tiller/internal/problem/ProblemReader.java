package dev.tiller.internal.problem;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Limits;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.input.Suggestions;
import dev.tiller.internal.storage.Locations;
import dev.tiller.internal.storage.Storage;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Reads problem files. */
public final class ProblemReader {
  private ProblemReader() {}

  /** The problem in this text, whose paths are relative to the working folder. */
  public static ProblemSpec read(String yaml) {
    return parse(yaml, "problem.yaml").spec();
  }

  /** The problem in a file, with each {@code KEY=VALUE} of {@code --set} applied in turn. */
  public static ProblemSpec read(Storage storage, String file, List<String> overrides) {
    Draft draft = open(storage, file);
    for (String override : overrides) {
      draft = draft.set(override);
    }
    return draft.spec();
  }

  /** The keys of a file, not yet checked. */
  public static Draft open(Storage storage, String file) {
    Place place = Place.of(file);
    try {
      Storage.Entry entry = storage.find(file).orElse(null);
      if (entry == null) {
        String folder = Locations.parent(file);
        List<String> beside =
            storage.list(folder.isEmpty() ? "." : folder).stream()
                .map(Storage.Entry::name)
                .toList();
        throw place.error(
            "there is no such problem file."
                + Suggestions.didYouMean(Locations.name(file), beside));
      }
      if (entry.folder()) {
        throw place.error("this is a folder. Name the problem file in it.");
      }
      try (InputStream in = new BufferedInputStream(storage.open(file, 0))) {
        return parse(decode(in.readNBytes(Limits.PROBLEM_BYTES + 1), place), file);
      }
    } catch (IOException fault) {
      throw place.error("the problem file cannot be read: " + Faults.reason(fault) + ".");
    }
  }

  /** The keys of a text, not yet checked, as if it stood in this file. */
  public static Draft parse(String yaml, String file) {
    String text = yaml.replaceFirst("^\\x{FEFF}", "").replace("\r\n", "\n").replace('\r', '\n');
    Node root = YamlTree.ofFile(text, file);
    if (!(root instanceof Node.Mapping mapping)) {
      throw Place.of(file)
          .error(
              (root.isNull() ? "the file is empty." : "this is not a problem file.")
                  + " A problem is a YAML mapping with the keys 'variables' and 'minimize' or 'maximize'.");
    }
    String name = Locations.name(file).replaceFirst("(?<=[^.])\\.[^.]*$", "");
    return new Draft(name, Locations.parent(file), mapping, text);
  }

  /** YAML begins with an ASCII character, so its first two bytes tell UTF-16 from the rest. */
  private static String decode(byte[] bytes, Place place) {
    if (bytes.length > Limits.PROBLEM_BYTES) {
      throw place.error(
          "a problem file may have "
              + (Limits.PROBLEM_BYTES >> 20)
              + " MB at most. Keep tables in a data file, and name it under data.path.");
    }
    if (bytes.length >= 2) {
      if (bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF)) {
        return new String(bytes, StandardCharsets.UTF_16BE);
      }
      if (bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE)) {
        return new String(bytes, StandardCharsets.UTF_16LE);
      }
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notUtf8) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }
}
