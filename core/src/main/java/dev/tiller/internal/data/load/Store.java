package dev.tiller.internal.data.load;

import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.engine.Engine;

/**
 * Where an input's blocks are kept: in this JVM, or in Spark's cache.
 *
 * @param <I> the kind of input that it reads
 */
public interface Store<I> {
  /** Reads the whole input into blocks, and returns what was counted on the way. */
  Tally fill(I input, Projection projection);

  /** Hands the blocks over to an engine. */
  Engine engine(Codes codes);

  /** Drops the blocks, if there are any. */
  void discard();
}
