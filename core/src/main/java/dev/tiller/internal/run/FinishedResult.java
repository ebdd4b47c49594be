package dev.tiller.internal.run;

import dev.tiller.api.Result;
import dev.tiller.api.Status;
import dev.tiller.api.Values;
import dev.tiller.internal.outcome.Shape;
import dev.tiller.internal.report.Finished;
import dev.tiller.internal.report.Summary;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The Java API's view of a finished run. Nothing that it returns shares an array with the run. */
record FinishedResult(Finished run) implements Result {
  @Override
  public Status status() {
    return run.outcome().status();
  }

  @Override
  public String message() {
    return run.outcome().message();
  }

  @Override
  public List<String> notes() {
    return run.notes();
  }

  @Override
  public double objective() {
    return run.outcome().objective();
  }

  @Override
  public double objectiveStandardError() {
    return run.errors().objective();
  }

  @Override
  public Values variables() {
    return named(run.outcome().variableShapes(), run.outcome().variables());
  }

  @Override
  public List<String> labels(String variable) {
    return run.outcome().variableShapes().stream()
        .filter(shape -> shape.name().equals(variable))
        .findFirst()
        .map(shape -> List.copyOf(shape.labels()))
        .orElseThrow(
            () -> new IllegalArgumentException("There is no variable '" + variable + "'."));
  }

  @Override
  public Values standardErrors() {
    return named(run.outcome().variableShapes(), run.errors().variables());
  }

  @Override
  public Values constraints() {
    return named(run.outcome().constraints().shapes(), run.outcome().constraints().values());
  }

  @Override
  public Values shadowPrices() {
    return named(run.outcome().constraints().shapes(), run.outcome().constraints().shadowPrices());
  }

  @Override
  public double stationarity() {
    return run.outcome().certificate().stationarity();
  }

  @Override
  public double violation() {
    return run.outcome().certificate().violation();
  }

  @Override
  public long oracleCalls() {
    return run.outcome().work().oracleCalls();
  }

  @Override
  public int iterations() {
    return run.outcome().work().iterations();
  }

  @Override
  public String toString() {
    return Summary.of(run);
  }

  private static Values named(List<Shape> shapes, double[] flat) {
    Map<String, double[]> byName = new LinkedHashMap<>();
    shapes.forEach(shape -> byName.put(shape.name(), shape.of(flat)));
    return Values.of(byName);
  }
}
