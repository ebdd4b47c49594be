package dev.tiller.internal.data.text;

import dev.tiller.internal.data.cell.Sign;
import dev.tiller.internal.data.load.Complaints;
import dev.tiller.internal.data.load.RawRows;
import dev.tiller.internal.data.load.RowReader;
import dev.tiller.internal.data.plan.Slot;
import dev.tiller.internal.input.Faults;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Reads the used keys of one piece of JSON Lines. A key that a line lacks is a missing cell. */
final class JsonReader extends LineReader {
  private final List<Slot> slots;
  private final Map<String, List<Slot>> slotsOfKey = new HashMap<>();
  private final BitSet seen = new BitSet();

  record Opening() implements Contents.Opener {
    @Override
    public RowReader open(Header header, Piece piece, List<Slot> slots) {
      return new JsonReader(header, piece, slots);
    }
  }

  private JsonReader(Header header, Piece piece, List<Slot> slots) {
    super(header, piece);
    this.slots = slots;
    for (Slot slot : slots) {
      slotsOfKey.computeIfAbsent(slot.name(), key -> new ArrayList<>()).add(slot);
    }
  }

  @Override
  void readRow(RawRows batch, int row) {
    seen.clear();
    JsonLine.visit(
        records,
        (key, value) -> {
          for (Slot slot : slotsOfKey.getOrDefault(key, List.of())) {
            if (seen.get(slot.id())) {
              throw records.error("the key " + Faults.quote(key) + " occurs twice. Keep one.");
            }
            seen.set(slot.id());
            read(value, slot, batch, row);
          }
        });
    if (records.guessedEncoding()) {
      batch.sight(Sign.LEGACY_TEXT, row, place(row), records.text(0));
    }
    for (Slot slot : slots) {
      if (!seen.get(slot.id())) {
        omit(slot, batch, row);
      }
    }
  }

  private void read(JsonParser value, Slot slot, RawRows batch, int row) {
    JsonToken token = value.currentToken();
    if (token == JsonToken.VALUE_NULL) {
      omit(slot, batch, row);
    } else if (slot.form() == Slot.Form.DENSE && token == JsonToken.START_ARRAY) {
      readVector(value, slot, batch, row);
    } else if (slot.form() == Slot.Form.DENSE || !token.isScalarValue()) {
      throw records.error(
          "the key "
              + Faults.quote(slot.name())
              + " holds another kind of value here than where it first occurs.");
    } else if (slot.form() == Slot.Form.NUMBER && token.isNumeric()) {
      batch.dense()[slot.index() * batch.capacity() + row] = value.getDoubleValue();
    } else {
      batch.putText(slot, row, value.getString(), this);
    }
  }

  private void readVector(JsonParser value, Slot slot, RawRows batch, int row) {
    int length = 0;
    for (JsonToken token = value.nextToken();
        token != JsonToken.END_ARRAY;
        token = value.nextToken()) {
      double component = token.isNumeric() ? value.getDoubleValue() : Double.NaN;
      if (token.isBoolean()) {
        component = token == JsonToken.VALUE_TRUE ? 1 : 0;
      } else if (!token.isNumeric() && !batch.spellsMissing(value.getString())) {
        throw records.error(
            "the array "
                + Faults.quote(slot.name())
                + " holds "
                + Faults.quote(value.getString())
                + ", which is not a number.");
      }
      if (length < slot.width()) {
        batch.dense()[(slot.index() + length) * batch.capacity() + row] = component;
      }
      length++;
    }
    if (length != slot.width()) {
      batch.reject(slot, row, Complaints.wrongLength(slot, length));
    }
  }

  private void omit(Slot slot, RawRows batch, int row) {
    if (slot.form() == Slot.Form.TEXT) {
      batch.putText(slot, row, null, this);
    } else {
      batch.omit(slot, row);
    }
  }
}
