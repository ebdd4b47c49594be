package dev.tiller.spark.internal.engine;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import scala.reflect.ClassTag$;

/** A value for tasks: inside each task if it is small, and otherwise in a broadcast. */
public final class Shipped<T> implements Serializable, AutoCloseable {
  private static final long serialVersionUID = 1L;

  /** Below this size a broadcast costs more than it saves. */
  private static final int INLINE_BYTES = 1 << 16;

  /** What each broadcast on this executor decodes to. An entry goes when its broadcast does. */
  private static final Map<byte[], Object> DECODED = new WeakHashMap<>();

  private final Class<T> type;
  private final byte @Nullable [] inline;
  private final @Nullable Broadcast<byte[]> broadcast;

  /**
   * Held on the driver, since Spark drops a broadcast inside the value once nothing refers to it.
   */
  @SuppressWarnings("unused")
  private final transient T original;

  private Shipped(
      Class<T> type, T value, byte @Nullable [] inline, @Nullable Broadcast<byte[]> broadcast) {
    this.original = value;
    this.type = type;
    this.inline = inline;
    this.broadcast = broadcast;
  }

  /** Ships a value that tasks use once. */
  static <T> Shipped<T> once(SparkContext context, Class<T> type, T value) {
    byte[] bytes = Wire.encode(value);
    return bytes.length < INLINE_BYTES
        ? new Shipped<>(type, value, bytes, null)
        : new Shipped<>(type, value, null, broadcast(context, bytes));
  }

  /** Ships a value that many rounds refer to, and that adds only its name to each. */
  public static <T> Shipped<T> lasting(SparkContext context, Class<T> type, T value) {
    return new Shipped<>(type, value, null, broadcast(context, Wire.encode(value)));
  }

  private static Broadcast<byte[]> broadcast(SparkContext context, byte[] bytes) {
    return context.broadcast(bytes, ClassTag$.MODULE$.apply(byte[].class));
  }

  /** The value, which the executor's tasks may share. */
  public T shared() {
    if (broadcast == null) {
      return own();
    }
    byte[] bytes = broadcast.value();
    synchronized (DECODED) {
      return type.cast(DECODED.computeIfAbsent(bytes, key -> Wire.decode(key, type)));
    }
  }

  /** A copy of the value for this task alone. */
  public T own() {
    return Wire.decode(broadcast == null ? requireNonNull(inline) : broadcast.value(), type);
  }

  /** Destroys the broadcast, unless Spark has stopped and taken it along. */
  @Override
  public void close() {
    if (broadcast != null && broadcast.isValid() && SparkEnv.get() != null) {
      broadcast.destroy(false);
    }
  }
}
