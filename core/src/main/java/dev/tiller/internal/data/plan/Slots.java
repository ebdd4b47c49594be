package dev.tiller.internal.data.plan;

import static java.util.Objects.requireNonNull;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.data.cell.Shown;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Limits;
import dev.tiller.internal.input.Suggestions;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Hands out the places of a row's cells, one for each use of a column however often it is made. */
final class Slots {
  private final Schema schema;
  private final ColumnNames names;
  private final List<Slot> slots = new ArrayList<>();
  private final Map<Integer, Slot> numeric = new HashMap<>();
  private final Map<Integer, Slot> textual = new HashMap<>();
  private final Map<String, Projection.Test> tests = new LinkedHashMap<>();
  private final Map<Integer, Integer> onehotNumbers = new HashMap<>();
  private final List<Slot> onehots = new ArrayList<>();
  private int dense;
  private int sparse;

  Slots(Schema schema) {
    this.schema = schema;
    this.names = new ColumnNames(schema.names());
  }

  Schema schema() {
    return schema;
  }

  boolean has(String name) {
    return !names.matching(name).isEmpty();
  }

  /** The column of a name; the error for a name that is not one suggests the other names too. */
  int column(String name, Collection<String> others, Function<String, BadInputException> error) {
    List<Integer> found = names.matching(name);
    if (found.size() > 1) {
      throw error.apply("in " + schema.origin() + ", " + names.ambiguity(name));
    }
    if (found.isEmpty()) {
      List<String> known = new ArrayList<>(schema.names());
      known.addAll(others);
      throw error.apply(
          Faults.quote(name)
              + (others.isEmpty() ? " is not" : " is neither a declared name nor")
              + " a column of "
              + schema.origin()
              + "."
              + Suggestions.didYouMean(name, known)
              + " The columns are "
              + Shown.list(schema.names())
              + "."
              + schema.advice());
    }
    return found.get(0);
  }

  /** The slot of a column as a number or a vector. */
  Slot numbers(int column, Function<String, BadInputException> error) {
    Slot slot = numeric.get(column);
    if (slot == null) {
      ColumnType type = usableType(column, error);
      if (type.kind() == ColumnType.Kind.SPARSE) {
        slot = add(column, Slot.Form.SPARSE, sparse++, type.width());
      } else {
        slot =
            add(column, type.isVector() ? Slot.Form.DENSE : Slot.Form.NUMBER, dense, type.width());
        dense += type.width();
      }
      numeric.put(column, slot);
    }
    return slot;
  }

  /** The test of a column against a text. */
  Projection.Test test(int column, String text, Function<String, BadInputException> error) {
    Slot slot = text(column, error);
    return tests.computeIfAbsent(
        column + " " + text, key -> new Projection.Test(slot, text, dense++));
  }

  /** The number of a column among those that are stored as levels. */
  int onehot(int column, Function<String, BadInputException> error) {
    if (onehotNumbers.putIfAbsent(column, onehots.size()) == null) {
      onehots.add(text(column, error));
    }
    return requireNonNull(onehotNumbers.get(column));
  }

  private Slot text(int column, Function<String, BadInputException> error) {
    if (usableType(column, error).isVector()) {
      throw error.apply(
          "the column " + Faults.quote(schema.names().get(column)) + " holds vectors, not text.");
    }
    int index = textual.size();
    return textual.computeIfAbsent(column, key -> add(column, Slot.Form.TEXT, index, 1));
  }

  private ColumnType usableType(int column, Function<String, BadInputException> error) {
    String name = schema.names().get(column);
    if (names.matching(name).size() > 1) {
      throw error.apply("in " + schema.origin() + ", " + names.ambiguity(name));
    }
    ColumnType type = schema.type(column);
    if (type.kind() == ColumnType.Kind.UNUSABLE) {
      throw error.apply(
          "the column "
              + Faults.quote(name)
              + " has the type "
              + type.name()
              + ", which is not a number, text or a vector. Convert it in a query, with data.sql.");
    }
    if (type.width() > Limits.VECTOR_SIZE) {
      throw error.apply(
          "the column "
              + Faults.quote(name)
              + " is too wide: a vector may have "
              + Shown.count(Limits.VECTOR_SIZE, "component")
              + ".");
    }
    return type;
  }

  private Slot add(int column, Slot.Form form, int index, int width) {
    Slot slot = new Slot(slots.size(), schema.names().get(column), column, form, index, width);
    slots.add(slot);
    return slot;
  }

  Projection.Extent extent() {
    return new Projection.Extent(dense, sparse, textual.size());
  }

  List<Slot> all() {
    return List.copyOf(slots);
  }

  List<Projection.Test> tests() {
    return List.copyOf(tests.values());
  }

  List<Slot> onehots() {
    return List.copyOf(onehots);
  }
}
