package dev.tiller.internal.kernel;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A random formula of the variables a and w and the columns u and v, with its value in plain Java.
 */
record RandomFormula(String text, Value value) {
  /** The value of one component, given (a, w...), a row's u and a row's v. */
  interface Value {
    double at(double[] x, double u, double[] v, int k);
  }

  private record Function1(String form, DoubleUnaryOperator value) {}

  private record Function2(String form, DoubleBinaryOperator value) {}

  private static final List<Function1> UNARY =
      List.of(
          new Function1("-(%s)", a -> -a),
          new Function1("(%s)^2", a -> a * a),
          new Function1("(%s)^3", a -> a * a * a),
          new Function1("exp(sin(%s))", a -> Math.exp(Math.sin(a))),
          new Function1("log(2 + cos(%s))", a -> Math.log(2 + Math.cos(a))),
          new Function1("log1p((%s)^2)", a -> Math.log1p(a * a)),
          new Function1("sqrt(1 + abs(%s))", a -> Math.sqrt(1 + Math.abs(a))),
          new Function1("tan(tanh(%s))", a -> Math.tan(Math.tanh(a))),
          new Function1("sigmoid(%s)", a -> 1 / (1 + Math.exp(-a))),
          new Function1("softplus(atan(%s))", a -> Math.log(1 + Math.exp(Math.atan(a)))),
          new Function1(
              "log(1 - sigmoid(sin(%s)))", a -> Math.log(1 - 1 / (1 + Math.exp(-Math.sin(a))))),
          new Function1("erf(%s)", org.apache.commons.numbers.gamma.Erf::value),
          new Function1(
              "log(normcdf(sin(%s)))",
              a ->
                  Math.log(
                      0.5
                          + org.apache.commons.numbers.gamma.Erf.value(Math.sin(a) / Math.sqrt(2))
                              / 2)),
          new Function1(
              "lgamma(2 + sin(%s))",
              a -> org.apache.commons.numbers.gamma.LogGamma.value(2 + Math.sin(a))));

  private static final List<Function2> BINARY =
      List.of(
          new Function2("(%s) + (%s)", (a, b) -> a + b),
          new Function2("(%s) - (%s)", (a, b) -> a - b),
          new Function2("(%s) * (%s)", (a, b) -> a * b),
          new Function2("(%s) * (%s) / 3", (a, b) -> a * b / 3),
          new Function2("(%s) / (2 + sin(%s))", (a, b) -> a / (2 + Math.sin(b))),
          new Function2("(%s) / (1 + exp(sin(%s)))", (a, b) -> a / (1 + Math.exp(Math.sin(b)))),
          new Function2("(2 + sin(%s))^cos(%s)", (a, b) -> Math.pow(2 + Math.sin(a), Math.cos(b))),
          new Function2("(%s) * log(2 + sin(%s))", (a, b) -> a * Math.log(2 + Math.sin(b))),
          new Function2(
              "log(exp(sin(%s)) + exp(cos(%s)))",
              (a, b) -> Math.log(Math.exp(Math.sin(a)) + Math.exp(Math.cos(b)))),
          new Function2("max(%s, 0.1 + (%s))", (a, b) -> Math.max(a, 0.1 + b)),
          new Function2("min(%s, 0.1 + (%s))", (a, b) -> Math.min(a, 0.1 + b)));

  static RandomFormula of(Random random, int width, boolean vector, int depth) {
    int choice = random.nextInt(10);
    if (depth == 0) {
      return leaf(random, vector);
    }
    RandomFormula a = of(random, width, vector, depth - 1);
    if (choice < 3) {
      Function1 f = UNARY.get(random.nextInt(UNARY.size()));
      return new RandomFormula(
          f.form().formatted(a.text),
          (x, u, v, k) -> f.value().applyAsDouble(a.value.at(x, u, v, k)));
    }
    RandomFormula b = of(random, width, vector && random.nextBoolean(), depth - 1);
    if (choice == 3) {
      return new RandomFormula(
          "if(u > 0, %s, if(u > 0, sqrt(-1 - a^2), %s))".formatted(a.text, b.text),
          (x, u, v, k) -> (u > 0 ? a : b).value.at(x, u, v, k));
    }
    if (choice < 7 && !vector) {
      return reduction(
          random,
          width,
          of(random, width, true, depth - 1),
          of(random, width, true, random.nextInt(depth)));
    }
    Function2 f = BINARY.get(random.nextInt(BINARY.size()));
    RandomFormula left = random.nextBoolean() ? a : b;
    RandomFormula right = left.equals(a) ? b : a;
    return new RandomFormula(
        f.form().formatted(left.text, right.text),
        (x, u, v, k) ->
            f.value().applyAsDouble(left.value.at(x, u, v, k), right.value.at(x, u, v, k)));
  }

  private static RandomFormula leaf(Random random, boolean vector) {
    if (vector) {
      return random.nextBoolean()
          ? new RandomFormula("w", (x, u, v, k) -> x[1 + k])
          : new RandomFormula("v", (x, u, v, k) -> v[k]);
    }
    return switch (random.nextInt(5)) {
      case 0 -> new RandomFormula("a", (x, u, v, k) -> x[0]);
      case 1 -> new RandomFormula("u", (x, u, v, k) -> u);
      case 2 -> new RandomFormula("w[1]", (x, u, v, k) -> x[2]);
      case 3 ->
          new RandomFormula(
              "dot([a, u, 2], v[0:3])", (x, u, v, k) -> x[0] * v[0] + u * v[1] + 2 * v[2]);
      default -> new RandomFormula("dot(M, [a, u])[1]", (x, u, v, k) -> 3 * x[0] - u);
    };
  }

  private static RandomFormula reduction(
      Random random, int width, RandomFormula a, RandomFormula b) {
    return switch (random.nextInt(5)) {
      case 0 ->
          new RandomFormula(
              "mean(%s)".formatted(a.text),
              (x, u, v, k) -> sum(width, i -> a.value.at(x, u, v, i)) / width);
      case 1 ->
          new RandomFormula("(%s)[2]".formatted(a.text), (x, u, v, k) -> a.value.at(x, u, v, 2));
      case 2 ->
          new RandomFormula(
              "norm(1 + (%s))".formatted(a.text),
              (x, u, v, k) -> Math.sqrt(sum(width, i -> Math.pow(1 + a.value.at(x, u, v, i), 2))));
      case 3 ->
          new RandomFormula(
              "logsumexp(sin(%s))".formatted(a.text),
              (x, u, v, k) ->
                  Math.log(sum(width, i -> Math.exp(Math.sin(a.value.at(x, u, v, i))))));
      default ->
          new RandomFormula(
              "dot(%s, %s) / %d".formatted(a.text, b.text, width),
              (x, u, v, k) ->
                  sum(width, i -> a.value.at(x, u, v, i) * b.value.at(x, u, v, i)) / width);
    };
  }

  private static double sum(int count, IntToDoubleFunction term) {
    return IntStream.range(0, count).mapToDouble(term).sum();
  }
}
