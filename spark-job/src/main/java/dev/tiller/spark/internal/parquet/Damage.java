package dev.tiller.spark.internal.parquet;

import com.github.luben.zstd.ZstdException;
import dev.tiller.internal.data.file.DataFile;
import java.io.IOException;
import java.nio.BufferUnderflowException;

/** Turns all the ways in which decoding trips over damaged bytes into one message. */
final class Damage {
  /** Some decoding of a file. */
  @FunctionalInterface
  interface Decoding {
    void run() throws IOException;
  }

  private Damage() {}

  static void guard(DataFile file, Decoding decoding) {
    try {
      decoding.run();
    } catch (IOException
        | IndexOutOfBoundsException
        | BufferUnderflowException
        | IllegalArgumentException
        | ArithmeticException
        | ZstdException e) {
      throw Footer.damaged(file);
    }
  }
}
