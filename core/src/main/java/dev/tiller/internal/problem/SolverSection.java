package dev.tiller.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the {@code solver} section. */
final class SolverSection {
  private static final double FEASIBILITY = 1e-8;
  private static final double CHECKPOINT_SECONDS = 30;
  private static final List<String> KEYS =
      List.of(
          "method",
          "oracle",
          "tolerance",
          "feasibility",
          "seed",
          "max_calls",
          "max_seconds",
          "checkpoint_seconds",
          "driver_samples",
          "standard_errors",
          "paper");

  private SolverSection() {}

  /** The settings, where {@code formula} says whether the objective has a gradient of its own. */
  static SolverSpec read(Field field, boolean formula) {
    Section section = new Section(field, KEYS);
    return new SolverSpec(
        is(section, "method", "paper", "adaptive").orElse(false)
            ? SolverSpec.Method.PAPER
            : SolverSpec.Method.ADAPTIVE,
        is(section, "oracle", "value", "gradient").orElse(!formula),
        section.get("tolerance").map(SolverSection::tolerance).orElse(null),
        section.get("feasibility").map(SolverSection::tolerance).orElse(FEASIBILITY),
        section
            .get("seed")
            .map(f -> f.whole(Long.MIN_VALUE, Long.MAX_VALUE, "a whole number"))
            .orElse(0L),
        section
            .get("max_calls")
            .map(f -> f.whole(1, Long.MAX_VALUE, "a whole number above zero"))
            .orElse(null),
        section
            .get("max_seconds")
            .map(f -> f.number(v -> v > 0, "above zero"))
            .orElse(Double.POSITIVE_INFINITY),
        section
            .get("checkpoint_seconds")
            .map(f -> f.number(v -> v >= 0, "zero or more"))
            .orElse(CHECKPOINT_SECONDS),
        section
            .get("driver_samples")
            .map(f -> f.whole(0, Long.MAX_VALUE, "a whole number, zero or more"))
            .orElse(null),
        section.get("standard_errors").map(Field::flag).orElse(null),
        section.get("paper").map(SolverSection::paper).orElse(PaperSpec.DEFAULT));
  }

  private static double tolerance(Field field) {
    return field.number(value -> value > 0 && Double.isFinite(value), "a finite number above zero");
  }

  private static Optional<Boolean> is(Section section, String key, String word, String other) {
    return section.get(key).map(field -> field.choice(List.of(other, word)).equals(word));
  }

  private static PaperSpec paper(Field field) {
    List<String> keys = new ArrayList<>(List.of("budget", "output"));
    Arrays.stream(PaperSpec.Key.values()).forEach(key -> keys.add(key.key()));
    Section section = new Section(field, keys);
    Map<PaperSpec.Key, Double> numbers = new EnumMap<>(PaperSpec.Key.class);
    for (PaperSpec.Key key : PaperSpec.Key.values()) {
      section.get(key.key()).ifPresent(given -> numbers.put(key, number(key, given)));
    }
    return new PaperSpec(
        numbers,
        is(section, "budget", "full", "practical").orElse(false),
        is(section, "output", "best", "random").orElse(false));
  }

  private static double number(PaperSpec.Key key, Field field) {
    double value = field.number(Double::isFinite, "a finite number");
    Optional<String> rule = key.fault(value);
    if (rule.isPresent()) {
      throw field.mustBe(rule.get());
    }
    return value;
  }
}
