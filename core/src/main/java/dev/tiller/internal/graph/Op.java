package dev.tiller.internal.graph;

/** The operations of an expression graph. */
public enum Op {
  CONSTANT(Kind.LEAF),
  VARIABLE(Kind.LEAF),
  /** A number that the solver sets and that has no derivative, such as a smoothing width. */
  SETTING(Kind.LEAF),
  /** A value that is the same for all rows, handed to a program over rows. */
  PARAMETER(Kind.LEAF),
  /** A variable that has its own value in each row. */
  PROBE(Kind.LEAF),
  FIELD(Kind.LEAF),
  DRAW(Kind.LEAF),
  /** The sum of its argument over the rows of a sample. */
  TOTAL(Kind.OTHER),

  NEGATE(Kind.UNARY),
  SQUARE(Kind.UNARY),
  EXP(Kind.UNARY),
  LOG(Kind.UNARY),
  LOG1P(Kind.UNARY),
  SQRT(Kind.UNARY),
  ABS(Kind.UNARY),
  SIN(Kind.UNARY),
  COS(Kind.UNARY),
  TAN(Kind.UNARY),
  ATAN(Kind.UNARY),
  TANH(Kind.UNARY),
  ERF(Kind.UNARY),
  NORMCDF(Kind.UNARY),
  LOG_NORMCDF(Kind.UNARY),
  LGAMMA(Kind.UNARY),
  SIGMOID(Kind.UNARY),
  SOFTPLUS(Kind.UNARY),

  ADD(Kind.BINARY),
  SUBTRACT(Kind.BINARY),
  MULTIPLY(Kind.BINARY),
  DIVIDE(Kind.BINARY),
  POWER(Kind.BINARY),
  MIN(Kind.BINARY),
  MAX(Kind.BINARY),
  /** a log(b), and zero where a is zero. */
  TIMES_LOG(Kind.BINARY),
  /** max(b - |a|, 0)² / 4b: added to max(a, 0), it rounds the corner over a width b. */
  FILLET(Kind.BINARY),

  LESS(Kind.TEST),
  AT_MOST(Kind.TEST),
  EQUAL(Kind.TEST),
  UNEQUAL(Kind.TEST),
  AND(Kind.TEST),
  OR(Kind.TEST),

  IF(Kind.OTHER),
  SUM(Kind.OTHER),
  DOT(Kind.OTHER),
  /** The dot product of its argument with a field, read in place from the block. */
  PROJECT(Kind.OTHER),
  LOGSUMEXP(Kind.OTHER),
  /** A constant matrix times its argument. */
  MATRIX(Kind.OTHER),
  SLICE(Kind.OTHER),
  JOIN(Kind.OTHER);

  /** The families of operations. Unary ones, binary ones and tests work element by element. */
  public enum Kind {
    LEAF,
    UNARY,
    BINARY,
    TEST,
    OTHER
  }

  private final Kind kind;

  Op(Kind kind) {
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }
}
