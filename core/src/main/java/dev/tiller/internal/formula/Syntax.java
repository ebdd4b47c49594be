package dev.tiller.internal.formula;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A formula as written. Each part knows its offset in the formula's text. */
public sealed interface Syntax extends Serializable {
  /** Where an error about this part should point. */
  int offset();

  /** The parts directly inside this one. */
  default List<Syntax> parts() {
    return List.of();
  }

  /** A number. */
  record Literal(double value, int offset) implements Syntax {}

  /** Quoted text. */
  record Quoted(String value, int offset) implements Syntax {}

  /** A variable, constant, draw, {@code let} or column. */
  record Name(String name, int offset) implements Syntax {}

  /** A function of its arguments; unary minus and {@code not} are the functions "-" and "not". */
  record Call(String function, List<Syntax> parts, int offset) implements Syntax {}

  /** A vector in brackets. */
  record Vector(List<Syntax> parts, int offset) implements Syntax {}

  /** {@code target[from]}, or {@code target[from:to]} if it is a range. */
  record Index(Syntax target, int from, @Nullable Integer to, boolean range, int offset)
      implements Syntax {
    @Override
    public List<Syntax> parts() {
      return List.of(target);
    }
  }

  /** {@code E[body | condition]}, or {@code Var} of the same. */
  record Expectation(boolean variance, Syntax body, @Nullable Syntax condition, int offset)
      implements Syntax {
    @Override
    public List<Syntax> parts() {
      return condition == null ? List.of(body) : List.of(body, condition);
    }
  }

  /**
   * Operands joined from the left by operators of one precedence. A long sum is one flat chain, so
   * that its length does not count as depth.
   */
  record Chain(List<Syntax> parts, List<Operator> operators) implements Syntax {
    @Override
    public int offset() {
      return operators.get(0).offset();
    }
  }

  /** An operator in its usual spelling, such as "^" for "**". */
  record Operator(String symbol, int offset) implements Serializable {}
}
