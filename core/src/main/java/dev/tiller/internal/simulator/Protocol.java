package dev.tiller.internal.simulator;

import dev.tiller.internal.outcome.Shape;
import java.io.StringWriter;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.core.json.JsonWriteFeature;

/** The lines that pass between Tiller and a simulator: one JSON object each. */
record Protocol(List<Shape> variables, List<Shape> sample) {
  /** Python writes NaN and Infinity bare, and a simulator may read in any encoding. */
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .build();

  /** A reply that does not follow the protocol; the message says how. */
  static final class Rubbish extends Exception {
    private static final long serialVersionUID = 1L;

    Rubbish(String message) {
      super(message);
    }
  }

  String line(Request request) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(ObjectWriteContext.empty(), text)) {
      json.writeStartObject();
      write(json, "x", variables, request.x());
      json.writeNumberProperty("seed", request.seed());
      if (!sample.isEmpty()) {
        write(json, "sample", sample, request.sample());
      }
      json.writeEndObject();
    }
    return text.toString();
  }

  private static void write(JsonGenerator json, String key, List<Shape> shapes, double[] flat) {
    json.writeObjectPropertyStart(key);
    for (Shape shape : shapes) {
      json.writeName(shape.name());
      if (shape.vector()) {
        json.writeArray(flat, shape.offset(), shape.size());
      } else {
        json.writeNumber(flat[shape.offset()]);
      }
    }
    json.writeEndObject();
  }

  /** The value, followed by the gradient if it is wanted. */
  double[] reply(String line, boolean gradients) throws Rubbish {
    double[] reply =
        new double[1 + (gradients ? variables.stream().mapToInt(Shape::size).sum() : 0)];
    boolean valued = false;
    Set<String> differentiated = new HashSet<>();
    try (JsonParser json = JSON.createParser(ObjectReadContext.empty(), line)) {
      require(json.nextToken() == JsonToken.START_OBJECT, "it is not a JSON object");
      for (String key = json.nextName(); key != null; key = json.nextName()) {
        JsonToken token = json.nextToken();
        if (key.equals("value")) {
          reply[0] = number(json, "\"value\"");
          valued = true;
        } else if (key.equals("gradient") && gradients && token == JsonToken.START_OBJECT) {
          gradient(json, reply, differentiated);
        } else {
          json.skipChildren();
        }
      }
      require(json.nextToken() == null, "the line holds more than one object");
    } catch (JacksonException malformed) {
      throw new Rubbish("it is not a JSON object");
    }
    require(valued, "it has no \"value\"");
    for (Shape shape : variables) {
      boolean excused = !gradients || !Double.isFinite(reply[0]);
      require(
          excused || differentiated.contains(shape.name()),
          "it has no \"gradient\" for '" + shape.name() + "'");
    }
    return reply;
  }

  private void gradient(JsonParser json, double[] reply, Set<String> seen) throws Rubbish {
    for (String key = json.nextName(); key != null; key = json.nextName()) {
      String name = key;
      Shape shape =
          variables.stream()
              .filter(variable -> variable.name().equals(name))
              .findFirst()
              .orElseThrow(
                  () -> new Rubbish("its gradient names '" + name + "', which is no variable"));
      int count = 0;
      if (json.nextToken() == JsonToken.START_ARRAY) {
        for (; json.nextToken() != JsonToken.END_ARRAY; count++) {
          reply[1 + shape.offset() + Math.min(count, shape.size() - 1)] =
              number(json, "the gradient");
        }
      } else {
        reply[1 + shape.offset() + count++] = number(json, "the gradient");
      }
      require(
          count == shape.size(),
          "the gradient of '" + name + "' has " + count + " components, not " + shape.size());
      seen.add(name);
    }
  }

  private static double number(JsonParser json, String what) throws Rubbish {
    if (json.currentToken() == JsonToken.VALUE_NULL) {
      return Double.NaN;
    }
    require(json.currentToken().isNumeric(), what + " is not a number");
    return json.getDoubleValue();
  }

  private static void require(boolean holds, String fault) throws Rubbish {
    if (!holds) {
      throw new Rubbish(fault);
    }
  }
}
