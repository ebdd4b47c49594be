package dev.tiller.internal.run;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.outcome.Shape;
import dev.tiller.internal.outcome.Start;
import dev.tiller.internal.report.ResultJson;
import dev.tiller.internal.storage.Locations;
import dev.tiller.internal.storage.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

/**
 * An earlier answer, to begin from.
 *
 * @param origin names it in messages
 * @param values each variable's components; NaN where it had none
 */
public record WarmStart(
    String origin, Map<String, double[]> values, Map<String, List<String>> labels) {
  /** Reads the variables and labels of a {@code result.json}, and passes over all else. */
  public static WarmStart read(Storage storage, String location) {
    Place place = Place.of(location);
    try {
      boolean folder =
          storage
              .find(location)
              .orElseThrow(
                  () ->
                      place.error(
                          "there is no such result to start from. Name the result.json of an earlier run."))
              .folder();
      if (folder) {
        return read(storage, Locations.resolve(location, "result.json"));
      }
      try (InputStream in = storage.open(location, 0);
          JsonParser json = new JsonFactory().createParser(ObjectReadContext.empty(), in)) {
        return parse(json, place);
      }
    } catch (IOException fault) {
      throw place.error("the result cannot be read: " + Faults.reason(fault) + ".");
    } catch (JacksonException fault) {
      throw notAResult(place);
    }
  }

  private static WarmStart parse(JsonParser json, Place place) {
    Map<String, double[]> values = null;
    Map<String, List<String>> labels = Map.of();
    if (json.nextToken() != JsonToken.START_OBJECT) {
      throw notAResult(place);
    }
    for (String field = json.nextName(); field != null; field = json.nextName()) {
      json.nextToken();
      if (field.equals("format") && json.getIntValue() > ResultJson.FORMAT) {
        throw place.error("a later release of Tiller wrote this result. Use that release.");
      } else if (field.equals("variables")) {
        values = entries(json, place, () -> numbers(json));
      } else if (field.equals("labels")) {
        labels = entries(json, place, () -> texts(json, place));
      } else {
        json.skipChildren();
      }
    }
    if (values == null) {
      throw notAResult(place);
    }
    return new WarmStart(place.origin(), values, labels);
  }

  private static <T> Map<String, T> entries(JsonParser json, Place place, Supplier<T> reader) {
    if (!json.isExpectedStartObjectToken()) {
      throw notAResult(place);
    }
    Map<String, T> entries = new LinkedHashMap<>();
    for (String name = json.nextName(); name != null; name = json.nextName()) {
      json.nextToken();
      entries.put(name, reader.get());
    }
    return entries;
  }

  private static double[] numbers(JsonParser json) {
    DoubleSupplier number =
        () -> json.hasToken(JsonToken.VALUE_NULL) ? Double.NaN : json.getDoubleValue();
    if (!json.isExpectedStartArrayToken()) {
      return new double[] {number.getAsDouble()};
    }
    DoubleStream.Builder numbers = DoubleStream.builder();
    while (json.nextToken() != JsonToken.END_ARRAY) {
      numbers.add(number.getAsDouble());
    }
    return numbers.build().toArray();
  }

  private static List<String> texts(JsonParser json, Place place) {
    List<String> texts = new ArrayList<>();
    while (json.nextToken() == JsonToken.VALUE_STRING) {
      texts.add(json.getString());
    }
    if (!json.hasToken(JsonToken.END_ARRAY)) {
      throw notAResult(place);
    }
    return texts;
  }

  private static BadInputException notAResult(Place place) {
    return place.error("this is not a whole result.json, so the run cannot start from it.");
  }

  /**
   * The start for a problem's variables. Components are matched by label where both sides have
   * labels, and otherwise by index; one with no match keeps the problem's own start.
   */
  Start startFor(Model model, Consumer<String> notes) {
    double[] start = model.start().clone();
    if (!values.isEmpty()
        && model.variables().stream().noneMatch(shape -> values.containsKey(shape.name()))) {
      throw Place.of(origin)
          .error(
              "this result has none of the problem's variables. Name a result of the same model.");
    }
    BitSet matched = new BitSet();
    for (Shape shape : model.variables()) {
      double[] earlier = valuesFor(shape);
      for (int k = 0; k < Math.min(earlier.length, shape.size()); k++) {
        int i = shape.offset() + k;
        if (Double.isFinite(earlier[k])) {
          start[i] = earlier[k];
          matched.set(i);
        }
      }
    }
    int fresh = start.length - matched.cardinality();
    if (fresh > 0) {
      notes.accept(
          "The warm start has no value for "
              + Shape.component(model.variables(), matched.nextClearBit(0))
              + (fresh > 1 ? " and " + (fresh - 1) + " more" : "")
              + ", where the problem's own start is used.");
    }
    return matched.isEmpty() ? new Start.Fresh() : new Start.Warm(model.clip(start));
  }

  private double[] valuesFor(Shape shape) {
    double[] earlier = values.getOrDefault(shape.name(), new double[0]);
    List<String> names = labels.getOrDefault(shape.name(), List.of());
    if (names.isEmpty() || shape.labels().isEmpty() || names.equals(shape.labels())) {
      return earlier;
    }
    Map<String, Double> byLabel = new HashMap<>();
    for (int k = 0; k < Math.min(earlier.length, names.size()); k++) {
      byLabel.put(names.get(k), earlier[k]);
    }
    return shape.labels().stream()
        .mapToDouble(label -> byLabel.getOrDefault(label, Double.NaN))
        .toArray();
  }
}
