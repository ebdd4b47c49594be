package dev.tiller.internal.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tiller.internal.linalg.Vectors;
import dev.tiller.internal.solve.Case;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A convex problem built around a known solution: a quadratic objective, linear equalities, and
 * balls and bounds of which some bind. Any one part of it can be put in other units.
 */
final class Planted {
  final double[] solution;
  final double[] variableUnits;
  final List<String> constraints = new ArrayList<>();
  double objectiveUnit = 1;

  private final double[] start;
  private final boolean[] bounded;
  private final String objective;

  Planted(int seed, double distance) {
    Random random = new Random(seed);
    int size = 2 + random.nextInt(7);
    solution = Case.normals(random, size);
    start = Vectors.of(size, j -> random.nextInt(3) == 0 ? 0 : distance * random.nextGaussian());
    variableUnits = Vectors.filled(size, 1);
    bounded = new boolean[size];
    double[] slope = new double[size];
    for (int i = 0; i < 1 + random.nextInt(size); i++) {
      double[] normal = Case.normals(random, size);
      int kind = i == 0 ? 0 : random.nextInt(4);
      if (kind == 0) {
        constraints.add(
            "dot(%s, x) - %s == 0"
                .formatted(Arrays.toString(normal), Vectors.dot(normal, solution)));
      } else if (kind == 3) {
        bounded[i] = true;
        normal = Vectors.times(-1, Vectors.unit(size, i));
      } else {
        double radius = Vectors.dot(normal, normal) + (kind == 2 ? 1 : 0);
        constraints.add(
            "sum((x - %s)^2) - %s <= 0"
                .formatted(Arrays.toString(Vectors.minus(solution, normal)), radius));
      }
      Vectors.addTo(slope, kind == 2 ? 0 : -0.2 - random.nextDouble(), normal);
    }
    objective =
        "dot(%s, x) + sum((x - %2$s)^2) + dot(%3$s, x - %2$s)^4"
            .formatted(
                Arrays.toString(slope),
                Arrays.toString(solution),
                Arrays.toString(Case.normals(random, size)));
  }

  void scaleConstraint(int index, double unit) {
    constraints.set(index, unit + " * (" + constraints.get(index).replaceFirst(" [<=]= 0", ")$0"));
  }

  String yaml() {
    double[] lower =
        Vectors.of(
            start.length,
            j -> bounded[j] ? solution[j] * variableUnits[j] : Double.NEGATIVE_INFINITY);
    StringBuilder text = new StringBuilder();
    text.append(
        "variables: {y: {start: %s, lower: %s}}\n"
            .formatted(
                Arrays.toString(Vectors.times(start, variableUnits)),
                Arrays.toString(lower).replace("Infinity", ".inf")));
    text.append(
        "let: {x: 'y / %s'}\nminimize: %s * (%s)\nsubject_to:\n"
            .formatted(Arrays.toString(variableUnits), objectiveUnit, objective));
    IntStream.range(0, constraints.size())
        .forEach(i -> text.append("  c" + i + ": " + constraints.get(i) + "\n"));
    return text.toString();
  }

  void assertSolved() {
    double[] found = Case.optimum(yaml()).variables();
    assertThat(Vectors.of(found.length, j -> found[j] / variableUnits[j]))
        .as(yaml())
        .containsExactly(solution, within(1e-5));
  }
}
