package dev.tiller.internal.report;

import dev.tiller.internal.outcome.Outcome;
import dev.tiller.internal.outcome.Shape;
import java.io.IOException;
import java.io.OutputStream;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.PrettyPrinter;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.util.DefaultPrettyPrinter;
import tools.jackson.core.util.Separators;

/** Writes {@code result.json}. Its fields are supported for good: add to them, and change none. */
public final class ResultJson {
  /** The version of the layout. */
  public static final int FORMAT = 1;

  private final JsonGenerator json;
  private final Finished run;
  private final Outcome outcome;

  private ResultJson(JsonGenerator json, Finished run) {
    this.json = json;
    this.run = run;
    this.outcome = run.outcome();
  }

  public static void write(Finished run, OutputStream out) throws IOException {
    ObjectWriteContext indented =
        new ObjectWriteContext.Base() {
          @Override
          public PrettyPrinter getPrettyPrinter() {
            return new DefaultPrettyPrinter(
                Separators.createDefaultInstance()
                    .withObjectNameValueSpacing(Separators.Spacing.AFTER)
                    .withObjectEmptySeparator("")
                    .withArrayEmptySeparator(""));
          }
        };
    JsonFactory factory =
        JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();
    try (JsonGenerator json = factory.createGenerator(indented, out)) {
      new ResultJson(json, run).document();
    } catch (JacksonIOException fault) {
      throw fault.getCause();
    }
    out.write('\n');
  }

  private void document() {
    json.writeStartObject();
    json.writeNumberProperty("format", FORMAT);
    json.writeObjectPropertyStart("run");
    json.writeStringProperty("id", run.id());
    json.writeStringProperty("started", run.started().truncatedTo(ChronoUnit.SECONDS).toString());
    json.writeEndObject();
    json.writeStringProperty("status", run.status());
    json.writeStringProperty("message", outcome.message());
    field("notes", run.notes());
    field("objective", outcome.objective());
    field("objective_standard_error", run.errors().objective());
    perVariable("variables", shape -> numbers(shape.name(), shape, outcome.variables()));
    perVariable("labels", this::labels);
    perVariable("standard_errors", shape -> numbers(shape.name(), shape, run.errors().variables()));
    perVariable("standard_error_reasons", this::reasons);
    constraints();
    certificate();
    work();
    if (!outcome.paper().isEmpty()) {
      field("paper", outcome.paper());
    }
    json.writeEndObject();
  }

  private void perVariable(String name, Consumer<Shape> writer) {
    json.writeObjectPropertyStart(name);
    outcome.variableShapes().forEach(writer);
    json.writeEndObject();
  }

  private void labels(Shape shape) {
    if (!shape.labels().isEmpty()) {
      field(shape.name(), shape.labels());
    }
  }

  /** One text where all components share it, so that a million of them stay one line. */
  private void reasons(Shape shape) {
    List<String> reasons =
        run.errors().reasons().subList(shape.offset(), shape.offset() + shape.size());
    if (reasons.stream().anyMatch(reason -> !reason.equals(reasons.get(0)))) {
      json.writeArrayPropertyStart(shape.name());
      reasons.forEach(reason -> json.writeString(reason.isEmpty() ? null : reason));
      json.writeEndArray();
    } else if (!reasons.isEmpty() && !reasons.get(0).isEmpty()) {
      field(shape.name(), reasons.get(0));
    }
  }

  private void constraints() {
    Outcome.Constraints constraints = outcome.constraints();
    json.writeObjectPropertyStart("constraints");
    for (Shape shape : constraints.shapes()) {
      json.writeObjectPropertyStart(shape.name());
      numbers("value", shape, constraints.values());
      numbers("shadow_price", shape, constraints.shadowPrices());
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private void certificate() {
    Outcome.Certificate certificate = outcome.certificate();
    json.writeObjectPropertyStart("certificate");
    field("stationarity", certificate.stationarity());
    field("stationarity_bound", certificate.stationarityBound());
    field("violation", certificate.violation());
    field("violation_margin", certificate.violationMargin());
    field("theta", certificate.theta());
    field("penalty", certificate.penalty());
    field("samples", certificate.samples());
    json.writeEndObject();
  }

  private void work() {
    json.writeObjectPropertyStart("work");
    field("rows", run.data().rowsKept());
    field("rows_skipped", run.data().rowsSkipped());
    field("oracle_calls", outcome.work().oracleCalls());
    field("passes", outcome.work().passes());
    field("iterations", outcome.work().iterations());
    field("spark_jobs", run.effort().sparkJobs());
    seconds("load_seconds", run.effort().loadSeconds());
    seconds("solve_seconds", run.effort().solveSeconds());
    seconds("standard_error_seconds", run.effort().standardErrorSeconds());
    json.writeEndObject();
  }

  private void seconds(String name, double seconds) {
    field(name, Math.rint(seconds * 1e4) / 1e4);
  }

  private void numbers(String name, Shape shape, double[] flat) {
    field(name, shape.vector() ? shape.of(flat) : (Object) flat[shape.offset()]);
  }

  private void field(String name, Object value) {
    json.writeName(name);
    value(value);
  }

  private void value(Object value) {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      map.forEach((key, inner) -> field(key.toString(), inner));
      json.writeEndObject();
    } else if (value instanceof List<?> list) {
      json.writeStartArray();
      list.forEach(this::value);
      json.writeEndArray();
    } else if (value instanceof double[] numbers) {
      json.writeStartArray();
      Arrays.stream(numbers).forEach(this::number);
      json.writeEndArray();
    } else if (value instanceof Double number) {
      number(number);
    } else if (value instanceof Number whole) {
      json.writeNumber(whole.longValue());
    } else if (value instanceof Boolean flag) {
      json.writeBoolean(flag);
    } else {
      json.writeString(value.toString());
    }
  }

  private void number(double value) {
    if (Double.isFinite(value)) {
      json.writeNumber(value == 0 ? 0.0 : value);
    } else {
      json.writeNull();
    }
  }
}
