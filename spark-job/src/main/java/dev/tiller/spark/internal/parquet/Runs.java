package dev.tiller.spark.internal.parquet;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Decodes Parquet's hybrid of repeated and bit-packed runs, which holds levels and indices. */
final class Runs {
  private static final int GROUP = 8;
  private static final int VARINT_BITS = 7;

  private final ByteBuffer bytes;
  private final int width;
  private int at;
  private int left;
  private boolean packed;
  private int repeated;
  private long bit;

  /** Decodes values of {@code width} bits from an offset of a little-endian buffer. */
  Runs(ByteBuffer bytes, int offset, int width) {
    this.bytes = bytes;
    this.at = offset;
    this.width = width;
  }

  /** Decodes the next values into the start of an array. */
  void read(int[] into, int count) {
    for (int done = 0; done < count; ) {
      if (left == 0) {
        startRun();
      }
      int some = Math.min(left, count - done);
      if (packed) {
        unpack(into, done, done + some);
      } else {
        Arrays.fill(into, done, done + some, repeated);
      }
      left -= some;
      done += some;
    }
  }

  private void unpack(int[] into, int from, int to) {
    long mask = (1L << width) - 1;
    long next = bit;
    for (int i = from; i < to; i++, next += width) {
      into[i] = (int) ((bytes.getLong((int) (next / Byte.SIZE)) >>> (next % Byte.SIZE)) & mask);
    }
    bit = next;
  }

  private void startRun() {
    int header = 0;
    int shift = 0;
    byte part;
    do {
      part = bytes.get(at++);
      header |= (part & Byte.MAX_VALUE) << shift;
      shift += VARINT_BITS;
    } while (part < 0);
    packed = (header & 1) == 1;
    if (packed) {
      left = Math.multiplyExact(header >>> 1, GROUP);
      bit = (long) at * Byte.SIZE;
      at += (header >>> 1) * width;
    } else {
      left = header >>> 1;
      int length = (width + Byte.SIZE - 1) / Byte.SIZE;
      repeated = (int) (bytes.getLong(at) & ((1L << (length * Byte.SIZE)) - 1));
      at += length;
    }
  }
}
