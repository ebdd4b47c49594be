package dev.tiller.spark.internal.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tiller.internal.data.cell.Shown;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import org.apache.parquet.format.Type;

/** The values of one page that are not null, in their order. */
interface PageValues {
  /** Reads the next values, which must be numbers. */
  void numbers(double[] into, int offset, int count);

  /** The next value as it would stand in a text file. */
  String text();

  /** Values one after another, from an offset of a little-endian buffer. */
  final class Plain implements PageValues {
    private final Type type;
    private final ByteBuffer bytes;
    private final DoubleBuffer doubles;
    private int booleans;

    Plain(Type type, ByteBuffer page, int offset) {
      this.type = type;
      this.bytes = page.slice(offset, page.limit() - offset).order(page.order());
      this.doubles = bytes.asDoubleBuffer();
    }

    @Override
    public void numbers(double[] into, int offset, int count) {
      if (type == Type.DOUBLE) {
        doubles.get(into, offset, count);
      } else {
        for (int i = 0; i < count; i++) {
          into[offset + i] = number();
        }
      }
    }

    private double number() {
      return switch (type) {
        case DOUBLE -> doubles.get();
        case FLOAT -> bytes.getFloat();
        case INT32 -> bytes.getInt();
        case INT64 -> (double) bytes.getLong();
        default -> (bytes.get(booleans / Byte.SIZE) >> (booleans++ % Byte.SIZE)) & 1;
      };
    }

    @Override
    public String text() {
      return switch (type) {
        case BYTE_ARRAY -> {
          int length = bytes.getInt();
          String text =
              new String(bytes.array(), bytes.arrayOffset() + bytes.position(), length, UTF_8);
          bytes.position(bytes.position() + length);
          yield text;
        }
        case INT64 -> Long.toString(bytes.getLong());
        case BOOLEAN -> Boolean.toString(number() == 1);
        case FLOAT -> Shown.number(bytes.getFloat());
        default -> Shown.number(number());
      };
    }
  }

  /** Indices into a chunk's dictionary, of which the form that is read has been decoded. */
  record Indexed(Runs indices, double[] dictionary, String[] texts, int[] scratch)
      implements PageValues {
    @Override
    public void numbers(double[] into, int offset, int count) {
      indices.read(scratch, count);
      for (int i = 0; i < count; i++) {
        into[offset + i] = dictionary[scratch[i]];
      }
    }

    @Override
    public String text() {
      indices.read(scratch, 1);
      return texts[scratch[0]];
    }
  }
}
