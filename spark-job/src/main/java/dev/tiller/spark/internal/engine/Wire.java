package dev.tiller.spark.internal.engine;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.engine.OracleFailure;
import dev.tiller.internal.engine.Stopped;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.TaskKilledException;

/**
 * Turns all that tasks send and receive into byte arrays, which every serialiser that a session may
 * have can carry, and none has to measure. The first byte tells a value from a failure.
 */
public final class Wire {
  private static final byte VALUE = 0;
  private static final byte FAILURE = 1;

  private Wire() {}

  /** The bytes of an object. */
  public static byte[] encode(Object value) {
    return encode(VALUE, value);
  }

  private static byte[] encode(byte kind, Object value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(kind);
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new BadInputException(
          "Java code that runs on Spark must be Serializable, with all that it refers to: "
              + e
              + ".");
    }
    return bytes.toByteArray();
  }

  /** The object in some bytes. */
  public static <T> T decode(byte[] bytes, Class<T> type) {
    try (ObjectInputStream in =
        new TaskInput(new ByteArrayInputStream(bytes, 1, bytes.length - 1))) {
      return type.cast(in.readObject());
    } catch (IOException | ClassNotFoundException e) {
      throw new OracleFailure(
          "A Spark task could not read what it was sent ("
              + e
              + "). Pass your own classes to"
              + " spark-submit with --jars.");
    }
  }

  /** The bytes of several arrays of sums, which all have one length. */
  static byte[] encodeSums(List<double[]> sums) {
    int length = sums.isEmpty() ? 0 : sums.get(0).length;
    byte[] bytes = new byte[1 + Math.multiplyExact(Double.BYTES * length, sums.size())];
    sums.forEach(doubles(bytes)::put);
    return bytes;
  }

  /** One of the arrays of sums in some bytes. */
  static double[] decodeSums(byte[] bytes, int index, int length) {
    double[] sums = new double[length];
    doubles(bytes).get(index * length, sums);
    return sums;
  }

  /** The sums in some bytes, to read or to change. */
  static DoubleBuffer doubles(byte[] bytes) {
    return ByteBuffer.wrap(bytes, 1, bytes.length - 1)
        .order(ByteOrder.LITTLE_ENDIAN)
        .asDoubleBuffer();
  }

  /**
   * Runs a task's work. A fault that would recur is sent back as a reply, so that Spark neither
   * retries the task nor logs a stack trace.
   */
  static byte[] guarded(Supplier<byte[]> work) {
    try {
      return work.get();
    } catch (BadInputException | OracleFailure fault) {
      return encodeFailure(fault);
    } catch (Stopped killed) {
      throw new TaskKilledException("cancelled");
    }
  }

  static byte[] encodeFailure(RuntimeException fault) {
    return encode(FAILURE, fault);
  }

  static boolean isFailure(byte[] reply) {
    return reply[0] == FAILURE;
  }

  /** The reply, unless it is a failure, which is thrown. */
  static byte[] checked(byte[] reply) {
    if (isFailure(reply)) {
      throw decode(reply, RuntimeException.class);
    }
    return reply;
  }

  /** Finds the user's classes, which only a task's own class loader can see. */
  private static final class TaskInput extends ObjectInputStream {
    TaskInput(InputStream in) throws IOException {
      super(in);
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass type)
        throws IOException, ClassNotFoundException {
      try {
        return Class.forName(type.getName(), false, Thread.currentThread().getContextClassLoader());
      } catch (ClassNotFoundException notInContext) {
        return super.resolveClass(type);
      }
    }
  }
}
