package dev.tiller.internal.data.load;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;

/** An input divided into partitions, in the order of its rows. It is sent to the workers. */
public interface Partitions extends Serializable {
  int count();

  /** The pieces of one partition, each to be opened in its turn. */
  List<Supplier<RowReader>> pieces(int partition);
}
