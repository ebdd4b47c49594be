package dev.tiller.spark.internal.cli;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.function.IntSupplier;

/**
 * Turns Ctrl-C and SIGTERM into a request to stop. A shutdown hook cannot do this: Spark's and
 * Hadoop's own hooks would close the cluster and the file systems while the checkpoint is written.
 */
final class Signals {
  /** Signals this close together are one request, sent to both a process and its group. */
  private static final long ECHO_NANOS = 1_000_000_000L;

  private volatile int number;
  private long receivedAt;

  private Signals() {}

  /** Traps the signals, and returns what tells the number of the first, or zero. */
  static IntSupplier trap() {
    Signals signals = new Signals();
    try {
      signals.listenFor("INT");
      signals.listenFor("TERM");
    } catch (ReflectiveOperationException reserved) {
      // Java was started with -Xrs, which asks that signals be left alone.
    }
    return () -> signals.number;
  }

  /** By reflection, because javac warns of sun.misc.Signal and offers no way to accept it. */
  private void listenFor(String name) throws ReflectiveOperationException {
    Class<?> signalType = Class.forName("sun.misc.Signal");
    Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
    Object signal = signalType.getConstructor(String.class).newInstance(name);
    int signalNumber = (int) signalType.getMethod("getNumber").invoke(signal);
    InvocationHandler handle =
        (proxy, method, arguments) -> {
          if (method.getDeclaringClass() == Object.class) {
            return method.invoke(this, arguments);
          }
          receive(signalNumber);
          return null;
        };
    Object handler =
        Proxy.newProxyInstance(
            Signals.class.getClassLoader(), new Class<?>[] {handlerType}, handle);
    signalType.getMethod("handle", signalType, handlerType).invoke(null, signal, handler);
  }

  /** A second request ends the process without waiting. */
  private synchronized void receive(int signal) {
    if (number == 0) {
      number = signal;
      receivedAt = System.nanoTime();
    } else if (System.nanoTime() - receivedAt > ECHO_NANOS) {
      System.exit(ExitCodes.ofSignal(signal));
    }
  }
}
