package dev.tiller.spark.internal.cli;

import dev.tiller.api.Status;

/** The exit codes, on which schedulers act. */
final class ExitCodes {
  static final int OK = 0;
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;

  private ExitCodes() {}

  static int of(Status status, int signal) {
    return switch (status) {
      case OPTIMAL -> OK;
      case FAILED -> FAILED;
      case INFEASIBLE -> 3;
      case UNBOUNDED -> 4;
      case LIMIT, STALLED -> 5;
      case INTERRUPTED -> ofSignal(signal);
    };
  }

  /** The code by which a shell reports death by this signal. */
  static int ofSignal(int signal) {
    return 128 + signal;
  }
}
