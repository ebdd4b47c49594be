package dev.tiller.internal.problem;

import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Limits;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.input.Text;
import dev.tiller.internal.problem.ProblemSpec.Constant;
import dev.tiller.internal.problem.ProblemSpec.Draw;
import dev.tiller.internal.problem.ProblemSpec.Variable;
import dev.tiller.internal.random.Distribution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/** Reads the entries of {@code variables}, {@code constants} and {@code random}. */
final class Declarations {
  private static final String FINITE = "a finite number";

  /** The sampler counts in an int, and this leaves it room for the tail. */
  private static final double LARGEST_POISSON_MEAN = 1e9;

  private Declarations() {}

  static Variable variable(Field field) {
    double[] start = {0};
    double[] lower = {Double.NEGATIVE_INFINITY};
    double[] upper = {Double.POSITIVE_INFINITY};
    Place place = field.key().place();
    if (!(field.node() instanceof Node.Mapping)) {
      if (field.node().isNull() && field.name().contains(":")) {
        throw field
            .key()
            .error("put a space after the colon in " + Faults.quote(field.name()) + ".");
      }
      start = field.node().isNull() ? start : field.numbers(Double::isFinite, FINITE);
      return new Variable(place, null, field.isList() ? start.length : null, start, lower, upper);
    }
    Section section = new Section(field, List.of("start", "lower", "upper", "size", "like"));
    section.oneOf("size", "like");
    Text like = section.text("like");
    Integer size = size(section, List.of("start", "lower", "upper"));
    return new Variable(
        place,
        like,
        like == null ? size : null,
        section.get("start").map(given -> given.numbers(Double::isFinite, FINITE)).orElse(start),
        section.get("lower").map(given -> bound(given, Double.NEGATIVE_INFINITY)).orElse(lower),
        section.get("upper").map(given -> bound(given, Double.POSITIVE_INFINITY)).orElse(upper));
  }

  /** A bound or a list of them, where null is JSON's only way to say "none". */
  private static double[] bound(Field field, double none) {
    DoublePredicate holds = value -> Double.isFinite(value) || value == none;
    String rule = FINITE + (none < 0 ? " or -inf" : " or inf");
    if (field.node() instanceof Node.Sequence list && !list.items().isEmpty()) {
      return field.items().stream()
          .mapToDouble(item -> item.node().isNull() ? none : item.number(holds, rule))
          .toArray();
    }
    return field.numbers(holds, rule);
  }

  /** The size that is stated or follows from the lists, which must all agree; null for a scalar. */
  private static @Nullable Integer size(Section section, List<String> lists) {
    String rule = String.format(Locale.ROOT, "a whole number from 1 to %,d", Limits.VECTOR_SIZE);
    Integer size =
        section
            .get("size")
            .map(given -> (int) given.whole(1, Limits.VECTOR_SIZE, rule))
            .orElse(null);
    String source = "size is " + size;
    for (String key : lists) {
      Field list = section.get(key).filter(Field::isList).orElse(null);
      if (list != null) {
        int length =
            list.node() instanceof Node.Numbers given ? given.values().length : list.items().size();
        if (size != null && size != length) {
          throw list.error(
              "is a list of "
                  + length
                  + ", but "
                  + source
                  + ". Give as many, or one bare number for all.");
        }
        size = length;
        source = key + " is a list of " + length;
      }
    }
    return size;
  }

  static Constant constant(Field field) {
    if (!(field.node() instanceof Node.Sequence)
        || field.items().stream().noneMatch(Field::isList)) {
      return new Constant(
          new double[][] {field.numbers(Double::isFinite, FINITE)}, field.isList() ? 1 : 0);
    }
    List<Field> items = field.items();
    double[][] rows = new double[items.size()][];
    for (int i = 0; i < rows.length; i++) {
      Field row = items.get(i);
      if (!row.isList()) {
        throw row.mustBe("a list of rows that are all lists");
      }
      rows[i] = row.numbers(Double::isFinite, FINITE);
      if (rows[i].length != rows[0].length) {
        throw row.error(
            "has a row of "
                + rows[i].length
                + ", but its first row has "
                + rows[0].length
                + " numbers.");
      }
    }
    return new Constant(rows, 2);
  }

  static Draw draw(Field field) {
    Distribution distribution = distribution(field);
    List<String> keys = new ArrayList<>(List.of("distribution", "size"));
    keys.addAll(distribution.parameters());
    Section section = new Section(field, keys);
    Integer size = size(section, distribution.parameters());
    List<double[]> parameters = new ArrayList<>();
    for (String name : distribution.parameters()) {
      parameters.add(
          section
              .get(name)
              .map(given -> parameter(distribution, given))
              .orElseGet(() -> new double[] {usualValue(distribution, name, field)}));
    }
    if (distribution == Distribution.UNIFORM) {
      double[] low = parameters.get(0);
      double[] high = parameters.get(1);
      for (int i = 0; i < Math.max(low.length, high.length); i++) {
        if (low[i % low.length] > high[i % high.length]) {
          throw field.error("has low above high. Swap them; left out, they are 0 and 1.");
        }
      }
    }
    return new Draw(distribution, parameters, size == null ? 1 : size, size != null);
  }

  private static Distribution distribution(Field field) {
    List<String> names =
        Arrays.stream(Distribution.values()).map(d -> d.name().toLowerCase(Locale.ROOT)).toList();
    List<Field> entries = field.entries("{distribution: normal, mean: 0, sd: 1}");
    for (Field entry : entries) {
      if (entry.name().equals("distribution")) {
        return Distribution.valueOf(entry.choice(names).toUpperCase(Locale.ROOT));
      }
    }
    throw field.error(
        "needs the key 'distribution', with one of " + String.join(", ", names) + ".");
  }

  private static double[] parameter(Distribution distribution, Field field) {
    if (distribution == Distribution.POISSON) {
      return field.numbers(v -> v >= 0 && v <= LARGEST_POISSON_MEAN, "from 0 to 1e9");
    }
    return switch (field.name()) {
      case "sd", "sdlog" -> field.numbers(v -> Double.isFinite(v) && v >= 0, "zero or more");
      case "rate", "shape" -> field.numbers(v -> Double.isFinite(v) && v > 0, "above zero");
      case "p" -> field.numbers(v -> v >= 0 && v <= 1, "from 0 to 1");
      default -> field.numbers(Double::isFinite, FINITE);
    };
  }

  /** The parameter of the standard form of a distribution, where it has one. */
  private static double usualValue(Distribution distribution, String name, Field draw) {
    if (distribution == Distribution.POISSON || name.equals("p") || name.equals("shape")) {
      throw draw.error("needs the key '" + name + "'.");
    }
    return Set.of("mean", "meanlog", "low").contains(name) ? 0 : 1;
  }
}
