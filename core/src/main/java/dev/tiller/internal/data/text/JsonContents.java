package dev.tiller.internal.data.text;

import dev.tiller.internal.data.cell.Shown;
import dev.tiller.internal.data.load.Tally;
import dev.tiller.internal.data.plan.ColumnNames;
import dev.tiller.internal.data.plan.ColumnType;
import dev.tiller.internal.input.Limits;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/**
 * The keys of JSON Lines, in the order in which they first occur, with their first values' types.
 */
final class JsonContents implements Contents {
  /** So many lines are always looked at, since a line may leave out a key that has no value. */
  private static final int FEWEST_LINES = 1_000;

  /** While a key that the problem expects has had no value, the search goes on this far. */
  private static final int MOST_LINES = 1_000_000;

  private final Map<String, ColumnType> types = new HashMap<>();
  private final Set<String> keys = new LinkedHashSet<>();
  private final Set<String> awaited;
  private final List<String> names;
  private int lines;

  JsonContents(Header header, Set<String> expected) {
    awaited = new HashSet<>(expected);
    header.file().file().keys().keySet().forEach(key -> awaited.remove(ColumnNames.loosely(key)));
    awaited.removeIf(name -> name.contains("*") || name.contains("?"));
    try (Records records =
        Records.open(header.file(), header.delimiter(), header.rowsOffset(), header.rowsLine())) {
      while (lines < (awaited.isEmpty() ? FEWEST_LINES : MOST_LINES) && records.next()) {
        if (header.isRow(records)) {
          JsonLine.visit(records, this::see);
          lines++;
        }
        if (keys.size() > Limits.COLUMNS) {
          throw records.error(
              "there are more than " + Shown.count(Limits.COLUMNS, "key") + ", the limit.");
        }
      }
    }
    names = List.copyOf(keys);
  }

  private void see(String key, JsonParser value) {
    keys.add(key);
    if (value.currentToken() != JsonToken.VALUE_NULL && !types.containsKey(key)) {
      types.put(key, typeOf(value));
      awaited.remove(ColumnNames.loosely(key));
    }
  }

  private static ColumnType typeOf(JsonParser value) {
    JsonToken token = value.currentToken();
    if (token == JsonToken.START_OBJECT) {
      return new ColumnType(ColumnType.Kind.UNUSABLE, 0, "object");
    }
    if (token != JsonToken.START_ARRAY) {
      return token == JsonToken.VALUE_STRING ? ColumnType.TEXT : ColumnType.NUMBER;
    }
    int width = 0;
    boolean numbers = true;
    for (token = value.nextToken(); token != JsonToken.END_ARRAY; token = value.nextToken()) {
      numbers &= token != JsonToken.VALUE_STRING && token.isScalarValue();
      value.skipChildren();
      width++;
    }
    return numbers && width > 0
        ? ColumnType.vector(width, false)
        : new ColumnType(ColumnType.Kind.UNUSABLE, 0, "array of other things than numbers");
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public ColumnType type(int column) {
    return types.getOrDefault(names.get(column), ColumnType.TEXT);
  }

  @Override
  public String advice() {
    return " They are the keys in the first " + Shown.count(lines, "line") + " of the first file.";
  }

  @Override
  public Map<String, String> detected(Tally tally) {
    return Map.of();
  }

  @Override
  public Opener opener() {
    return new JsonReader.Opening();
  }
}
