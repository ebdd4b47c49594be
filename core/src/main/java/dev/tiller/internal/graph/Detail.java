package dev.tiller.internal.graph;

import dev.tiller.internal.block.Layout;
import dev.tiller.internal.random.Draw;
import java.io.Serializable;
import java.util.List;

/** What an operation needs beside its arguments. Equal details make equal nodes. */
public sealed interface Detail extends Serializable {
  Detail NONE = new Offset(0);

  /** Where an input starts in its flat array, or a slice in its vector. */
  record Offset(int value) implements Detail {}

  /** One constant number. */
  record Scalar(double value) implements Detail {}

  /** A constant matrix, or a vector as its one row. Equal only for the very same array. */
  record Numbers(double[][] rows) implements Detail {}

  /** The parts of a block that hold a field. */
  record Columns(List<Layout.Part> parts) implements Detail {}

  /** The source of a random draw. */
  record Drawn(Draw draw) implements Detail {}
}
