package dev.tiller.spark.internal.engine;

import dev.tiller.internal.engine.Stopped;
import java.io.Serializable;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.broadcast.Broadcast;
import scala.reflect.ClassTag$;

/** A value for tasks: inside each task, in a broadcast, or lent to the tasks of this JVM. */
public abstract class Shipped<T> implements Serializable, AutoCloseable {
  private static final long serialVersionUID = 1L;

  /** Below this size a broadcast costs more than it saves. */
  private static final int INLINE_BYTES = 1 << 16;

  final Class<T> type;

  /** Spark also drops a broadcast inside the value once nothing on the driver refers to it. */
  private final transient T original;

  private Shipped(Class<T> type, T value) {
    this.type = type;
    this.original = value;
  }

  /** Ships a value that tasks use once. */
  static <T> Shipped<T> once(SparkContext context, Class<T> type, T value) {
    byte[] bytes = Wire.encode(value);
    return bytes.length < INLINE_BYTES
        ? new Inline<>(type, value, bytes)
        : new Broadcasted<>(context, type, value, bytes);
  }

  /** Ships a value that many rounds refer to, and that adds only its name to each. */
  public static <T> Shipped<T> lasting(SparkContext context, Class<T> type, T value) {
    return new Broadcasted<>(context, type, value, Wire.encode(value));
  }

  /** Lets the tasks of a local Spark use the value itself, until it is closed. */
  static <T> Shipped<T> lent(Class<T> type, T value) {
    return new Lent<>(type, value);
  }

  /** The value itself, which only the driver has. */
  final T original() {
    return original;
  }

  /** The value, which the executor's tasks may share. */
  public T shared() {
    return own();
  }

  /** A copy of the value for this task alone. */
  public abstract T own();

  @Override
  public void close() {}

  private static final class Inline<T> extends Shipped<T> {
    private static final long serialVersionUID = 1L;
    private final byte[] bytes;

    Inline(Class<T> type, T value, byte[] bytes) {
      super(type, value);
      this.bytes = bytes;
    }

    @Override
    public T own() {
      return Wire.decode(bytes, type);
    }
  }

  private static final class Broadcasted<T> extends Shipped<T> {
    private static final long serialVersionUID = 1L;

    /** What each broadcast on this executor decodes to. An entry goes when its broadcast does. */
    private static final Map<byte[], Object> DECODED = new WeakHashMap<>();

    private final Broadcast<byte[]> broadcast;

    Broadcasted(SparkContext context, Class<T> type, T value, byte[] bytes) {
      super(type, value);
      broadcast = context.broadcast(bytes, ClassTag$.MODULE$.apply(byte[].class));
    }

    @Override
    public T shared() {
      byte[] bytes = broadcast.value();
      synchronized (DECODED) {
        return type.cast(DECODED.computeIfAbsent(bytes, key -> Wire.decode(key, type)));
      }
    }

    @Override
    public T own() {
      return Wire.decode(broadcast.value(), type);
    }

    /** Destroys the broadcast, unless Spark has stopped and taken it along. */
    @Override
    public void close() {
      if (broadcast.isValid() && SparkEnv.get() != null) {
        broadcast.destroy(false);
      }
    }
  }

  private static final class Lent<T> extends Shipped<T> {
    private static final long serialVersionUID = 1L;
    private static final AtomicLong KEYS = new AtomicLong();
    private static final Map<Long, Object> VALUES = new ConcurrentHashMap<>();
    private final long key = KEYS.incrementAndGet();

    Lent(Class<T> type, T value) {
      super(type, value);
      VALUES.put(key, value);
    }

    @Override
    public T shared() {
      Object value = VALUES.get(key);
      if (value == null) {
        // The task has outlived its job's cancellation.
        throw new Stopped();
      }
      return type.cast(value);
    }

    @Override
    public T own() {
      return Wire.decode(Wire.encode(shared()), type);
    }

    @Override
    public void close() {
      VALUES.remove(key);
    }
  }
}
