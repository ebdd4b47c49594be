package dev.tiller.internal.data.text;

import dev.tiller.internal.data.load.FolderColumns;
import dev.tiller.internal.data.load.Partitions;
import dev.tiller.internal.data.load.RowReader;
import dev.tiller.internal.data.plan.Slot;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * The pieces of text files, as a worker opens them.
 *
 * @param inFiles the slots whose cells stand in the files
 * @param inFolders the slots whose cells come from the names of partition folders
 */
record TextPartitions(
    Headers headers,
    Contents.Opener opener,
    List<List<Piece>> pieces,
    List<Slot> inFiles,
    List<Slot> inFolders)
    implements Partitions {

  @Override
  public int count() {
    return pieces.size();
  }

  @Override
  public List<Supplier<RowReader>> pieces(int partition) {
    List<Supplier<RowReader>> readers = new ArrayList<>();
    for (Piece piece : pieces.get(partition)) {
      readers.add(
          () ->
              new FolderColumns(
                  opener.open(headers.of(piece.file()), piece, inFiles),
                  inFolders,
                  piece.file().keys()));
    }
    return readers;
  }
}
