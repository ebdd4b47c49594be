package dev.tiller.internal.outcome;

/** Where a solve begins. */
public sealed interface Start {
  /** From the problem's own start. */
  record Fresh() implements Start {}

  /** From an earlier answer to a like problem, with a value for every variable. */
  record Warm(double[] variables) implements Start {}

  /** From a checkpoint of this very problem. */
  record Resumed(Snapshot state) implements Start {}
}
