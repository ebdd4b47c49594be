package dev.tiller.internal.kernel;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.graph.Detail;
import dev.tiller.internal.graph.Node;
import dev.tiller.internal.graph.Op;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A graph flattened into instructions, arguments first, which can be sent to a worker.
 *
 * @param outputs the instructions that hold the results
 */
public record Program(List<Instruction> instructions, int[] outputs) implements Serializable {
  /** A vector this wide fills the loops by itself, and is evaluated one row at a time. */
  private static final int WIDE = 128;

  /** The numbers that a tile's values may hold, to stay in a core's second-level cache. */
  private static final int CACHED_NUMBERS = 24_000;

  /** One operation, with the flags of its {@link Node}. */
  record Instruction(
      Op op,
      int[] arguments,
      int width,
      Detail detail,
      boolean perRow,
      boolean varies,
      boolean active)
      implements Serializable {
    int offset() {
      return ((Detail.Offset) detail).value();
    }
  }

  /**
   * Flattens what the outputs need.
   *
   * @param inputs nodes that are not computed but supplied, with their offsets; a sum over rows
   *     stays a {@link Op#TOTAL}, and any other becomes a {@link Op#PARAMETER}
   */
  static Program of(List<Node> outputs, Map<Node, Integer> inputs) {
    Map<Node, Integer> places = new HashMap<>();
    List<Instruction> instructions = new ArrayList<>();
    for (Node node : Node.reachable(outputs, inputs::containsKey)) {
      Integer offset = inputs.get(node);
      Op supplied = node.op() == Op.TOTAL ? Op.TOTAL : Op.PARAMETER;
      places.put(node, instructions.size());
      instructions.add(
          new Instruction(
              offset == null ? node.op() : supplied,
              offset == null ? places(node.arguments(), places) : new int[0],
              node.width(),
              offset == null ? node.detail() : new Detail.Offset(offset),
              node.perRow(),
              node.varies(),
              node.active()));
    }
    return new Program(instructions, places(outputs, places));
  }

  private static int[] places(List<Node> nodes, Map<Node, Integer> places) {
    int[] found = new int[nodes.size()];
    for (int i = 0; i < found.length; i++) {
      found[i] = requireNonNull(places.get(nodes.get(i)));
    }
    return found;
  }

  /** How many rows to evaluate at once: a multiple of the lanes, or one. */
  int tile() {
    long numbers = 1;
    for (Instruction instruction : instructions) {
      if (instruction.perRow()) {
        if (instruction.width() >= WIDE) {
          return 1;
        }
        numbers += instruction.width();
      }
    }
    int fitting = Integer.highestOneBit((int) (CACHED_NUMBERS / numbers));
    return Math.max(Loops.LANES, Math.min(Block.CAPACITY, fitting));
  }

  /** The fields that are projected on weights with derivatives. */
  List<Detail.Columns> projectedFields() {
    return instructions.stream()
        .filter(instruction -> instruction.op() == Op.PROJECT && instruction.active())
        .map(instruction -> (Detail.Columns) instruction.detail())
        .toList();
  }

  /** How many parameters with derivatives the rows use other than through a projection. */
  int directParameters() {
    IntStream used =
        instructions.stream()
            .filter(instruction -> instruction.op() != Op.PROJECT)
            .flatMapToInt(instruction -> Arrays.stream(instruction.arguments()));
    return IntStream.concat(used, Arrays.stream(outputs))
        .distinct()
        .mapToObj(instructions::get)
        .filter(instruction -> instruction.op() == Op.PARAMETER && instruction.active())
        .mapToInt(Instruction::width)
        .sum();
  }

  /** About how many nanoseconds one row takes, in the instructions that vary or in the others. */
  double cost(boolean varying) {
    double sum = 0;
    for (Instruction instruction : instructions) {
      if (instruction.perRow() && instruction.varies() == varying) {
        sum += cost(instruction) * instruction.width();
      }
    }
    return sum;
  }

  private static double cost(Instruction instruction) {
    return switch (instruction.op()) {
      case PROJECT -> Projection.cost((Detail.Columns) instruction.detail());
      case MATRIX -> ((Detail.Numbers) instruction.detail()).rows()[0].length;
      case DRAW -> 6;
      case EXP, LOG, LOG1P, SIGMOID, SOFTPLUS, TIMES_LOG -> 4;
      case POWER, SIN, COS, TAN, ATAN, TANH, ERF, NORMCDF, LOG_NORMCDF, LGAMMA, LOGSUMEXP -> 30;
      default -> 0.5;
    };
  }
}
