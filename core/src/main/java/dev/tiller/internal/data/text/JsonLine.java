package dev.tiller.internal.data.text;

import java.util.function.BiConsumer;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** Goes through the keys of the one object that a line of JSON Lines holds. */
final class JsonLine {
  /** Python writes NaN for a missing number, though JSON has no such word. */
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .build();

  private static final String REMEDY =
      " JSON Lines has one whole object on each line; jq -c '.[]' makes that of an array.";

  private JsonLine() {}

  /** Shows each key, with the parser at its value. The visitor may leave a nested value unread. */
  static void visit(Records record, BiConsumer<String, JsonParser> visitor) {
    try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), record.text(0))) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw record.error("this line is not a JSON object." + REMEDY);
      }
      for (String key = parser.nextName(); key != null; key = parser.nextName()) {
        parser.nextToken();
        visitor.accept(key, parser);
        parser.skipChildren();
      }
      if (parser.nextToken() != null) {
        throw record.error("there is more after this line's object." + REMEDY);
      }
    } catch (JacksonException e) {
      String reason =
          String.valueOf(e.getOriginalMessage()).split(" \\(start marker|: enable|\n", 2)[0];
      throw record.error("this line is not valid JSON: " + reason + "." + REMEDY);
    }
  }
}
