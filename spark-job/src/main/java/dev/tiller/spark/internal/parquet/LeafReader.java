package dev.tiller.spark.internal.parquet;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.jspecify.annotations.Nullable;

/** Reads one stored column, chunk after chunk, either as numbers or as text. */
final class LeafReader {
  /** Levels are decoded so many at a time. */
  private static final int WINDOW = 1_024;

  private final Footer.Leaf leaf;
  private final Pages pages;
  private final boolean asText;
  private final int present;
  private final int listed;
  private final int[] definitions = new int[WINDOW];
  private final int[] repetitions;
  private final int[] scratch = new int[WINDOW];
  private double[] dictionary = {};
  private String[] texts = {};
  private double[] list = {};
  private @Nullable Runs definitionRuns;
  private @Nullable Runs repetitionRuns;
  private PageValues values =
      new PageValues.Indexed(new Runs(ByteBuffer.allocate(0), 0, 0), dictionary, texts, scratch);
  private long leftInChunk;
  private int leftInPage;
  private int at;
  private int limit;

  LeafReader(Footer.Leaf leaf, Pages pages, boolean asText) {
    this.leaf = leaf;
    this.pages = pages;
    this.asText = asText;
    this.present = leaf.present();
    this.listed = leaf.listed();
    this.repetitions = new int[listed > 0 ? WINDOW : 0];
  }

  Footer.Leaf leaf() {
    return leaf;
  }

  /** Moves to the start of a chunk. */
  void start(ColumnMetaData chunk) {
    pages.start(chunk);
    leftInChunk = chunk.getNum_values();
    leftInPage = 0;
    at = 0;
    limit = 0;
  }

  /** Reads the next rows of a flat column, with NaN for null. */
  void numbers(double[] into, int offset, int count) throws IOException {
    for (int done = 0; done < count; ) {
      require();
      int some = Math.min(count - done, limit - at);
      take(into, offset + done, some);
      done += some;
    }
  }

  /** Reads the next row of a flat column; null for null. */
  @Nullable String text() throws IOException {
    require();
    return definitions[at++] == present ? values.text() : null;
  }

  /** Reads the next row's list, with NaN for a null element. Its length is -1 if it is null. */
  int readList() throws IOException {
    require();
    if (definitions[at] < listed) {
      return definitions[at++] == listed - 1 ? 0 : -1;
    }
    int length = 0;
    do {
      int end = at + 1;
      while (end < limit && repetitions[end] != 0) {
        end++;
      }
      int some = end - at;
      if (list.length < length + some) {
        list = Arrays.copyOf(list, 2 * (length + some));
      }
      take(list, length, some);
      length += some;
    } while (at == limit && refill() && repetitions[at] != 0);
    return length;
  }

  /** The last list that was read. */
  double[] list() {
    return list;
  }

  /**
   * Takes the window's next entries. Their values are read together, then spread out over nulls.
   */
  private void take(double[] into, int offset, int count) {
    int filled = 0;
    for (int i = at; i < at + count; i++) {
      filled += definitions[i] == present ? 1 : 0;
    }
    values.numbers(into, offset, filled);
    for (int i = count - 1; filled <= i; i--) {
      into[offset + i] = definitions[at + i] == present ? into[offset + --filled] : Double.NaN;
    }
    at += count;
  }

  private void require() throws IOException {
    if (at == limit && !refill()) {
      throw new EOFException();
    }
  }

  private boolean refill() throws IOException {
    while (leftInPage <= 0) {
      if (leftInChunk <= 0) {
        return false;
      }
      readPage();
    }
    at = 0;
    limit = Math.min(WINDOW, leftInPage);
    leftInPage -= limit;
    if (repetitionRuns != null) {
      repetitionRuns.read(repetitions, limit);
    }
    if (definitionRuns != null) {
      definitionRuns.read(definitions, limit);
    }
    return true;
  }

  private void readPage() throws IOException {
    PageHeader header = pages.next();
    ByteBuffer page =
        ByteBuffer.wrap(pages.content(), 0, header.getUncompressed_page_size() + Long.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN);
    if (header.isSetDictionary_page_header()) {
      readDictionary(page, header.getDictionary_page_header().getNum_values());
    } else if (header.isSetData_page_header()) {
      // In the first version each run of levels has its length before it.
      int definitionsAt = listed > 0 ? Integer.BYTES + page.getInt(0) : 0;
      int valuesAt = definitionsAt + (present > 0 ? Integer.BYTES + page.getInt(definitionsAt) : 0);
      startLevels(
          page,
          Integer.BYTES,
          definitionsAt + Integer.BYTES,
          header.getData_page_header().getNum_values());
      startValues(page, valuesAt, header.getData_page_header().getEncoding());
    } else if (header.isSetData_page_header_v2()) {
      DataPageHeaderV2 second = header.getData_page_header_v2();
      int definitionsAt = second.getRepetition_levels_byte_length();
      startLevels(page, 0, definitionsAt, second.getNum_values());
      startValues(
          page, definitionsAt + second.getDefinition_levels_byte_length(), second.getEncoding());
    }
  }

  private void readDictionary(ByteBuffer page, int count) throws IOException {
    if (count < 0 || count > page.limit()) {
      throw new IOException("a dictionary is larger than its page");
    }
    PageValues entries = new PageValues.Plain(leaf.type(), page, 0);
    if (asText) {
      texts = new String[count];
      Arrays.setAll(texts, entry -> entries.text());
    } else {
      dictionary = new double[count];
      entries.numbers(dictionary, 0, count);
    }
  }

  private void startLevels(ByteBuffer page, int repetitionsAt, int definitionsAt, int count) {
    repetitionRuns = listed > 0 ? new Runs(page, repetitionsAt, 1) : null;
    int width = Integer.SIZE - Integer.numberOfLeadingZeros(present);
    definitionRuns = present > 0 ? new Runs(page, definitionsAt, width) : null;
    leftInPage = count;
    leftInChunk -= count;
  }

  private void startValues(ByteBuffer page, int offset, Encoding encoding) throws IOException {
    values =
        switch (encoding) {
          case PLAIN -> new PageValues.Plain(leaf.type(), page, offset);
          case PLAIN_DICTIONARY, RLE_DICTIONARY ->
              new PageValues.Indexed(
                  new Runs(page, offset + 1, page.get(offset)), dictionary, texts, scratch);
          // Booleans, as indices of the two values that there are.
          case RLE ->
              new PageValues.Indexed(
                  new Runs(page, offset + Integer.BYTES, 1),
                  new double[] {0, 1},
                  new String[] {"false", "true"},
                  scratch);
          default -> throw new IOException("a page has an encoding that its footer does not list");
        };
  }
}
