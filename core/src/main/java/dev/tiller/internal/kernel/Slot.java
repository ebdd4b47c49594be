package dev.tiller.internal.kernel;

import dev.tiller.internal.graph.Detail;
import dev.tiller.internal.graph.Op;
import dev.tiller.internal.random.Drawer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The buffers of one instruction. A value that differs by row is stored component after component.
 * In a laned tile, the adjoint of one that does not is kept by lane.
 */
final class Slot {
  private static final double[] UNTOUCHED = new double[0];

  final Program.Instruction instruction;
  final Op op;
  final int width;
  final boolean perRow;
  final boolean active;
  final Slot[] arguments;
  final @Nullable Projection projection;
  final @Nullable Drawer drawer;

  /** What an operation keeps from its value for its slope. */
  final double[] kept;

  double[] value;
  double[] adjoint = UNTOUCHED;

  private final Tile tile;
  private final int capacity;

  /** Spare adjoints of this size. Sharing them keeps a sweep in the cache. */
  private final Deque<double[]> spares;

  Slot(
      Program.Instruction instruction,
      Slot[] earlier,
      Tile tile,
      int rows,
      Map<Integer, Deque<double[]>> pool) {
    this.instruction = instruction;
    this.tile = tile;
    op = instruction.op();
    width = instruction.width();
    perRow = instruction.perRow();
    active = instruction.active();
    arguments = new Slot[instruction.arguments().length];
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = earlier[instruction.arguments()[i]];
    }
    Detail detail = instruction.detail();
    projection = detail instanceof Detail.Columns columns ? new Projection(columns) : null;
    drawer = detail instanceof Detail.Drawn drawn ? new Drawer(drawn.draw()) : null;
    if (detail instanceof Detail.Scalar scalar) {
      value = new double[] {scalar.value()};
    } else if (op == Op.CONSTANT) {
      value = ((Detail.Numbers) detail).rows()[0];
    } else {
      value = new double[op == Op.PARAMETER ? 0 : width * (perRow ? rows : 1)];
    }
    kept = op == Op.SOFTPLUS || op == Op.SIGMOID ? new double[value.length] : UNTOUCHED;
    capacity = width * (perRow ? rows : tile.laned ? Loops.LANES : 1);
    spares = pool.computeIfAbsent(capacity, size -> new ArrayDeque<>());
  }

  /** How many numbers the value has now. */
  int size() {
    return perRow ? width * tile.rows : width;
  }

  /** How many numbers the adjoint has now. */
  int adjointSize() {
    return perRow ? size() : capacity;
  }

  /** Whether the value lines up, element by element, with a result of this width. */
  boolean fills(int resultWidth) {
    return width == resultWidth && (perRow || !tile.laned);
  }

  /** Whether the value is one number for the whole tile. */
  boolean single() {
    return width == 1 && !(perRow && tile.laned);
  }

  boolean touched() {
    return adjoint.length > 0;
  }

  /** Gives the slot an adjoint whose content is arbitrary. */
  double[] claim() {
    double[] spare = spares.poll();
    adjoint = spare == null ? new double[capacity] : spare;
    return adjoint;
  }

  /** The adjoint, which starts at zero. */
  double[] touch() {
    if (!touched()) {
      Elementwise.fill(claim(), adjointSize(), 0);
    }
    return adjoint;
  }

  void release() {
    if (touched()) {
      spares.push(adjoint);
      adjoint = UNTOUCHED;
    }
  }

  /** The value repeated to line up with a result of this width: itself, or the scratch array. */
  double[] spread(int resultWidth, double[] scratch) {
    if (fills(resultWidth)) {
      return value;
    }
    if (single()) {
      Elementwise.fill(scratch, resultWidth * tile.rows, value[0]);
    } else {
      for (int k = 0; k < resultWidth; k++) {
        copyComponent(width == 1 ? 0 : k, scratch, k * tile.rows);
      }
    }
    return scratch;
  }

  /** Writes one component for each row of the tile. */
  void copyComponent(int component, double[] out, int at) {
    if (perRow) {
      System.arraycopy(value, component * tile.rows, out, at, tile.rows);
    } else {
      Arrays.fill(out, at, at + tile.rows, value[component]);
    }
  }
}
