package dev.tiller.spark.internal.parquet;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.data.file.DataFile;
import dev.tiller.internal.data.plan.ColumnNames;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.storage.Storage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Set;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;

/** The columns and row groups of one Parquet file. */
final class Footer {
  private static final String MAGIC = "PAR1";
  private static final String ENCRYPTED_MAGIC = "PARE";
  private static final int TAIL_BYTES = Integer.BYTES + MAGIC.length();

  /** A list is a group, around a repeated group, around its element. */
  private static final int LIST_DEPTH = 3;

  private static final Set<Encoding> ENCODINGS =
      EnumSet.of(
          Encoding.PLAIN,
          Encoding.PLAIN_DICTIONARY,
          Encoding.RLE_DICTIONARY,
          Encoding.RLE,
          Encoding.BIT_PACKED);
  private static final Set<ConvertedType> PLAIN_INTEGERS =
      EnumSet.of(
          ConvertedType.INT_8,
          ConvertedType.INT_16,
          ConvertedType.INT_32,
          ConvertedType.INT_64,
          ConvertedType.UINT_8,
          ConvertedType.UINT_16);
  private static final List<String> ML_VECTOR_PARTS = List.of("type", "size", "indices", "values");

  enum Shape {
    SCALAR,
    LIST,
    ML_VECTOR,
    OTHER
  }

  /**
   * A column of values as the file stores them.
   *
   * @param chunk its place among a row group's chunks
   * @param path the elements of the schema from the top-level column down to it
   */
  record Leaf(int chunk, List<SchemaElement> path) {
    Type type() {
      return path.get(path.size() - 1).getType();
    }

    /** The definition level of a value that is not null. */
    int present() {
      return (int)
          path.stream().filter(e -> e.getRepetition_type() != FieldRepetitionType.REQUIRED).count();
    }

    /** The definition level of a list that is neither null nor empty; zero if there is no list. */
    int listed() {
      int level = 0;
      for (SchemaElement element : path) {
        level += element.getRepetition_type() == FieldRepetitionType.REQUIRED ? 0 : 1;
        if (element.getRepetition_type() == FieldRepetitionType.REPEATED) {
          return level;
        }
      }
      return 0;
    }

    private long repeats() {
      return path.stream()
          .filter(e -> e.getRepetition_type() == FieldRepetitionType.REPEATED)
          .count();
    }

    private boolean isText() {
      return type() == Type.BYTE_ARRAY
          && path.get(path.size() - 1).getConverted_type() == ConvertedType.UTF8;
    }

    private boolean isNumber() {
      SchemaElement element = path.get(path.size() - 1);
      boolean bare = !element.isSetConverted_type() && !element.isSetLogicalType();
      return switch (type()) {
        case BOOLEAN, FLOAT, DOUBLE -> bare;
        case INT32, INT64 -> bare || PLAIN_INTEGERS.contains(element.getConverted_type());
        default -> false;
      };
    }
  }

  /** A top-level column. */
  record Column(String name, Shape shape, List<Leaf> leaves) {}

  private final List<Column> columns = new ArrayList<>();
  private final List<RowGroup> groups;
  private final ColumnNames index;
  private int chunks;

  private Footer(FileMetaData file) {
    Iterator<SchemaElement> elements = file.getSchema().iterator();
    for (int left = elements.next().getNum_children(); left > 0; left--) {
      List<Leaf> leaves = new ArrayList<>();
      SchemaElement top = elements.next();
      collect(List.of(top), elements, leaves);
      columns.add(new Column(top.getName(), shape(leaves), leaves));
    }
    groups = file.getRow_groups();
    index = new ColumnNames(names());
  }

  /**
   * Reads a file's footer.
   *
   * @throws Unsupported if the file is encrypted
   */
  static Footer read(Storage storage, DataFile file) {
    try {
      long tailAt = Math.max(0, file.size() - TAIL_BYTES);
      byte[] tail = bytes(storage, file, tailAt, TAIL_BYTES);
      String end = new String(tail, StandardCharsets.ISO_8859_1);
      if (end.endsWith(ENCRYPTED_MAGIC)) {
        throw new Unsupported();
      }
      int length =
          tail.length < TAIL_BYTES
              ? 0
              : ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
      if (!end.endsWith(MAGIC) || length <= 0 || length > tailAt) {
        throw Place.of(file.location())
            .error(
                "this is not a whole Parquet file. If it is not part of the data, leave it out with a"
                    + " pattern in data.path.");
      }
      return parse(bytes(storage, file, tailAt - length, length), file);
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }

  private static Footer parse(byte[] bytes, DataFile file) {
    try {
      return new Footer(Util.readFileMetaData(new ByteArrayInputStream(bytes)));
    } catch (IOException | NoSuchElementException e) {
      throw damaged(file);
    }
  }

  private static byte[] bytes(Storage storage, DataFile file, long offset, int length)
      throws IOException {
    try (InputStream in = file.open(storage, offset)) {
      return in.readNBytes(length);
    }
  }

  static BadInputException damaged(DataFile file) {
    return Place.of(file.location()).error("this Parquet file is damaged. Write it again.");
  }

  private void collect(
      List<SchemaElement> path, Iterator<SchemaElement> elements, List<Leaf> leaves) {
    SchemaElement last = path.get(path.size() - 1);
    if (last.isSetType()) {
      leaves.add(new Leaf(chunks++, path));
    }
    for (int left = last.getNum_children(); left > 0; left--) {
      List<SchemaElement> longer = new ArrayList<>(path);
      longer.add(elements.next());
      collect(longer, elements, leaves);
    }
  }

  private static Shape shape(List<Leaf> leaves) {
    if (leaves.size() == 1) {
      Leaf leaf = leaves.get(0);
      if (leaf.path().size() == 1 && leaf.repeats() == 0) {
        return leaf.isNumber() || leaf.isText() ? Shape.SCALAR : Shape.OTHER;
      }
      boolean list =
          leaf.path().get(0).getConverted_type() == ConvertedType.LIST
              && leaf.path().size() <= LIST_DEPTH;
      return list && leaf.repeats() == 1 && leaf.isNumber() ? Shape.LIST : Shape.OTHER;
    }
    boolean vector =
        leaves.stream().map(leaf -> leaf.path().get(1).getName()).toList().equals(ML_VECTOR_PARTS)
            && leaves.stream().map(Leaf::repeats).toList().equals(List.of(0L, 0L, 1L, 1L))
            && leaves.stream().allMatch(Leaf::isNumber);
    return vector ? Shape.ML_VECTOR : Shape.OTHER;
  }

  List<String> names() {
    return columns.stream().map(Column::name).toList();
  }

  List<RowGroup> groups() {
    return groups;
  }

  /**
   * The column of a name.
   *
   * @throws Unsupported unless it is there once, and of a type that is read here
   */
  Column column(String name) {
    List<Integer> found = index.matching(name);
    if (found.size() != 1 || columns.get(found.get(0)).shape() == Shape.OTHER) {
      throw new Unsupported();
    }
    return columns.get(found.get(0));
  }

  /**
   * Where a leaf's values stand in a row group.
   *
   * @throws Unsupported if they are encoded, compressed or encrypted in a way that is not read here
   */
  static ColumnMetaData chunk(RowGroup group, Leaf leaf) {
    ColumnChunk chunk = group.getColumns().get(leaf.chunk());
    ColumnMetaData facts = chunk.getMeta_data();
    if (facts == null
        || chunk.isSetCrypto_metadata()
        || !Pages.CODECS.contains(facts.getCodec())
        || !ENCODINGS.containsAll(facts.getEncodings())) {
      throw new Unsupported();
    }
    // Old writers pack levels in another order of bits, and list that encoding in place of RLE.
    if (leaf.present() > 0
        && facts.getEncodings().contains(Encoding.BIT_PACKED)
        && !facts.getEncodings().contains(Encoding.RLE)) {
      throw new Unsupported();
    }
    return facts;
  }
}
