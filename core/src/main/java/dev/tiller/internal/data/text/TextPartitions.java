package dev.tiller.internal.data.text;

import dev.tiller.internal.data.load.Partitions;
import dev.tiller.internal.data.load.RowReader;
import dev.tiller.internal.data.plan.Projection;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The pieces of text files, as a worker opens them. */
record TextPartitions(
    Headers headers, List<List<Piece>> pieces, Projection projection, int firstIndex)
    implements Partitions {

  @Override
  public int count() {
    return pieces.size();
  }

  @Override
  public List<Supplier<RowReader>> pieces(int partition) {
    List<Supplier<RowReader>> readers = new ArrayList<>();
    for (Piece piece : pieces.get(partition)) {
      readers.add(() -> reader(piece));
    }
    return readers;
  }

  private RowReader reader(Piece piece) {
    Header header = headers.of(piece.file());
    return headers.dialect().libsvm()
        ? new LibsvmReader(header, piece, projection, firstIndex)
        : new DelimitedReader(header, piece, projection);
  }
}
