package dev.tiller.internal.data.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Text;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds the character encoding of a file from its first bytes, or from its name in a problem. */
final class Encodings {
  /** The bytes looked at for the zeros that betray UTF-16 with no byte-order mark. */
  private static final int PROBED = 400;

  private Encodings() {}

  /** The encoding that {@code data.encoding} names. */
  static Charset named(Text name) {
    String plain = name.value().toLowerCase(Locale.ROOT).replace('_', '-');
    try {
      return Charset.forName(
          switch (plain) {
            case "utf-8-sig", "utf-8-bom" -> "UTF-8";
            case "latin-1" -> "ISO-8859-1";
            case "ansi" -> "windows-1252";
            case "mac-roman" -> "x-MacRoman";
            default -> name.value();
          });
    } catch (IllegalArgumentException unknown) {
      throw name.error(
          Faults.quote(name.value())
              + " is not a known encoding. Examples are UTF-8, UTF-16, Windows-1252 and Shift_JIS.");
    }
  }

  /** The encoding that a byte-order mark at the start of these bytes, one to a character, gives. */
  static @Nullable Charset marked(String start) {
    if (start.startsWith("\u00EF\u00BB\u00BF")) {
      return UTF_8;
    }
    if (start.startsWith("\u00FF\u00FE")) {
      return start.startsWith("\0\0", 2) ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
    }
    if (start.startsWith("\u00FE\u00FF")) {
      return StandardCharsets.UTF_16BE;
    }
    return start.startsWith("\0\0\u00FE\u00FF") ? Charset.forName("UTF-32BE") : null;
  }

  /** UTF-16, if every other one of the first bytes is mostly zero and the rest are not. */
  static @Nullable Charset unmarkedUtf16(byte[] start) {
    int pairs = Math.min(start.length, PROBED) / 2;
    int[] zeros = new int[2];
    for (int i = 0; i < 2 * pairs; i++) {
      zeros[i % 2] += start[i] == 0 ? 1 : 0;
    }
    if (2 * Math.max(zeros[0], zeros[1]) <= pairs || 8 * Math.min(zeros[0], zeros[1]) > pairs) {
      return null;
    }
    return zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
  }

  /** Whether a byte that looks like a separator, a quote or a digit always is one. */
  static boolean isAsciiCompatible(Charset charset) {
    String probe = "\t\n\r ,;|\"09az";
    return charset.equals(UTF_8)
        || (charset.canEncode()
            && charset.newEncoder().maxBytesPerChar() == 1
            && Arrays.equals(probe.getBytes(charset), probe.getBytes(UTF_8)));
  }
}
