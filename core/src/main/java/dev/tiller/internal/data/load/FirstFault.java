package dev.tiller.internal.data.load;

import org.jspecify.annotations.Nullable;

/** Keeps the fault of the earliest partition, so that a message never depends on timing. */
public final class FirstFault {
  private int partition = Integer.MAX_VALUE;
  private @Nullable RuntimeException fault;

  /** Takes note of a partition's fault. */
  public synchronized void record(int number, RuntimeException found) {
    if (number < partition) {
      partition = number;
      fault = found;
    }
  }

  /** Whether a partition before the given one has a fault. */
  public synchronized boolean precedes(int number) {
    return partition < number;
  }

  /** Throws the earliest fault, if there is one. */
  public synchronized void throwIfAny() {
    if (fault != null) {
      throw fault;
    }
  }
}
