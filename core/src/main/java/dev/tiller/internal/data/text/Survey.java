package dev.tiller.internal.data.text;

import dev.tiller.internal.data.file.DataFile;
import java.util.ArrayList;
import java.util.List;

/** Cuts text files into pieces at the starts of records, and finds each piece's position. */
public final class Survey {
  /** Counts stretches in parallel, on threads or on Spark. */
  @FunctionalInterface
  public interface Counter {
    /** The count of each stretch, in their order. */
    List<Stretch.Count> count(List<Stretch> stretches);
  }

  private final Headers headers;
  private final Counter counter;
  private final long partitionBytes;

  Survey(Headers headers, Counter counter, long partitionBytes) {
    this.headers = headers;
    this.counter = counter;
    this.partitionBytes = partitionBytes;
  }

  /** The pieces of each partition. Large files are cut, and small ones share a partition. */
  List<List<Piece>> partitions(List<DataFile> files) {
    List<List<Piece>> partitions = new ArrayList<>();
    long bytes = 0;
    for (Piece piece : pieces(stretches(files))) {
      if (partitions.isEmpty() || bytes + piece.bytes() / 2 > partitionBytes) {
        partitions.add(new ArrayList<>());
        bytes = 0;
      }
      partitions.get(partitions.size() - 1).add(piece);
      bytes += piece.bytes();
    }
    return partitions;
  }

  private List<Stretch> stretches(List<DataFile> files) {
    List<Stretch> stretches = new ArrayList<>();
    for (DataFile file : files) {
      long parts = (file.size() - 1) / partitionBytes + 1;
      if (parts > 1 && !headers.of(file).file().isSplittable()) {
        parts = 1;
      }
      for (long part = 0; part < parts; part++) {
        long from = part == 0 ? Piece.START : file.size() / parts * part;
        long to = part == parts - 1 ? Piece.END : file.size() / parts * (part + 1);
        stretches.add(new Stretch(headers, file, from, to, part == 0));
      }
    }
    return stretches;
  }

  /** Nothing follows the last stretch, so it is never counted; nor, then, is a lone small file. */
  private List<Piece> pieces(List<Stretch> stretches) {
    List<Stretch> counted = stretches.subList(0, stretches.size() - 1);
    List<Stretch.Count> counts = counted.isEmpty() ? List.of() : counter.count(counted);
    List<Piece> pieces = new ArrayList<>();
    long position = 0;
    long offset = Piece.START;
    long line = 0;
    for (int i = 0; i < stretches.size(); i++) {
      Stretch stretch = stretches.get(i);
      if (stretch.from() == Piece.START) {
        offset = Piece.START;
        line = 0;
      }
      Stretch.Count count = i < counts.size() ? confirmed(stretch, counts.get(i), offset) : null;
      if (count == null || count.end() == Stretch.Count.FAULTY) {
        pieces.add(new Piece(stretch.file(), offset, Piece.END, position, line));
        break;
      }
      pieces.add(new Piece(stretch.file(), offset, stretch.to(), position, line));
      position += count.rows();
      offset = count.end();
      line += count.lines();
    }
    return pieces;
  }

  /** The count, or a new one if it did not begin where the stretch before it ended. */
  private Stretch.Count confirmed(Stretch stretch, Stretch.Count count, long offset) {
    if (count.start() == offset && (count.end() != Stretch.Count.FAULTY || offset == Piece.START)) {
      return count;
    }
    if (offset >= stretch.to()) {
      return new Stretch.Count(offset, offset, 0, 0);
    }
    return counter
        .count(List.of(new Stretch(headers, stretch.file(), offset, stretch.to(), true)))
        .get(0);
  }
}
