package dev.tiller.internal.formula;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.formula.Lexer.Kind;
import dev.tiller.internal.formula.Lexer.Token;
import dev.tiller.internal.input.Limits;
import dev.tiller.internal.input.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Reads a formula by precedence climbing. */
final class Parser {
  private static final int NOT = 3;
  private static final int COMPARISON = 4;
  private static final int SIGN = 7;
  private static final int POWER = 8;
  private static final Map<String, String> FOREIGN =
      Map.of(
          "&&",
          "and",
          "&",
          "and",
          "||",
          "or",
          "|",
          "or",
          "!",
          "not",
          "=<",
          "<=",
          "=>",
          ">=",
          "<>",
          "!=",
          "@",
          "dot(a, b)");

  private final Text text;
  private final Lexer lexer;
  private Token token;
  private int depth;

  private Parser(Text text) {
    this.text = text;
    this.lexer = new Lexer(text);
    this.token = lexer.next();
  }

  static Syntax parse(Text text) {
    Parser parser = new Parser(text);
    Syntax whole = parser.expression(0);
    if (parser.token.kind() != Kind.END) {
      throw parser.unexpected("an operator");
    }
    return whole;
  }

  /** Reads operands joined by operators that bind more tightly than {@code floor}. */
  private Syntax expression(int floor) {
    int outerDepth = depth;
    descend();
    Syntax left = indexed(operand());
    for (int level = precedence(); level > floor; level = precedence()) {
      List<Syntax> parts = new ArrayList<>(List.of(left));
      List<Syntax.Operator> operators = new ArrayList<>();
      while (precedence() == level) {
        if (level == COMPARISON && !operators.isEmpty()) {
          throw text.error(
              token.offset(),
              "comparisons cannot be chained. For a variable, write bounds such as"
                  + " a: {lower: 0, upper: 1}; otherwise write two constraints, or join two tests with 'and'.");
        }
        Token operator = advance();
        operators.add(new Syntax.Operator(operator.value(), operator.offset()));
        parts.add(expression(level == POWER ? level - 1 : level));
      }
      left = new Syntax.Chain(parts, operators);
    }
    depth = outerDepth;
    return left;
  }

  private void descend() {
    if (++depth > Limits.FORMULA_DEPTH) {
      throw text.error(
          token.offset(),
          "the formula is nested more than "
              + Limits.FORMULA_DEPTH
              + " deep. Name its parts under 'let'.");
    }
  }

  private int precedence() {
    if (token.kind() != Kind.SYMBOL && token.kind() != Kind.NAME) {
      return 0;
    }
    return switch (token.value()) {
      case "or" -> 1;
      case "and" -> 2;
      case "==", "!=", "<", "<=", ">", ">=" -> COMPARISON;
      case "+", "-" -> 5;
      case "*", "/" -> 6;
      case "^" -> POWER;
      default -> 0;
    };
  }

  private Syntax operand() {
    int offset = token.offset();
    if (take("-")) {
      return new Syntax.Call("-", List.of(expression(SIGN)), offset);
    }
    if (take("+")) {
      return expression(SIGN);
    }
    if (take("not")) {
      return new Syntax.Call("not", List.of(expression(NOT)), offset);
    }
    if (take("(")) {
      Syntax inner = expression(0);
      expect(")");
      return inner;
    }
    if (take("[")) {
      return new Syntax.Vector(items("]"), offset);
    }
    return switch (token.kind()) {
      case NUMBER -> literal(advance());
      case QUOTED -> new Syntax.Quoted(advance().value(), offset);
      case BACKTICKED -> new Syntax.Name(advance().value(), offset);
      case NAME -> named(advance());
      case SYMBOL, END -> throw unexpected("a number, a name or '('");
    };
  }

  private Syntax literal(Token number) {
    double value = Double.parseDouble(number.value());
    if (Double.isInfinite(value)) {
      throw text.error(number.offset(), "this number is too large: the largest is about 1.8e308.");
    }
    return new Syntax.Literal(value, number.offset());
  }

  private Syntax named(Token name) {
    if ((name.is("E") || name.is("Var")) && take("[")) {
      Syntax body = expression(0);
      Syntax condition = take("|") ? expression(0) : null;
      expect("]");
      return new Syntax.Expectation(name.is("Var"), body, condition, name.offset());
    }
    if (!take("(")) {
      return new Syntax.Name(name.value(), name.offset());
    }
    List<Syntax> arguments = items(")");
    Functions.check(text, name.value(), arguments.size(), name.offset());
    return new Syntax.Call(name.value(), arguments, name.offset());
  }

  private Syntax indexed(Syntax operand) {
    Syntax target = operand;
    while (token.is("[")) {
      descend();
      int offset = advance().offset();
      int from = token.is(":") ? 0 : index();
      boolean range = take(":");
      Integer to = range && !token.is("]") ? index() : null;
      expect("]");
      target = new Syntax.Index(target, from, to, range, offset);
    }
    return target;
  }

  private int index() {
    if (token.kind() != Kind.NUMBER || !token.value().matches("\\d{1,9}")) {
      throw text.error(
          token.offset(), "an index is a whole number counted from zero, as in w[0] or w[0:5].");
    }
    return Integer.parseInt(advance().value());
  }

  private List<Syntax> items(String close) {
    List<Syntax> items = new ArrayList<>();
    do {
      items.add(expression(0));
    } while (take(","));
    expect(close);
    return items;
  }

  private Token advance() {
    Token taken = token;
    token = lexer.next();
    return taken;
  }

  private boolean take(String word) {
    boolean found = token.is(word);
    if (found) {
      advance();
    }
    return found;
  }

  private void expect(String symbol) {
    if (!take(symbol)) {
      throw unexpected("'" + symbol + "'");
    }
  }

  private BadInputException unexpected(String wanted) {
    String found = token.kind() == Kind.END ? "the formula ends" : "found '" + token.value() + "'";
    String hint = "";
    if (token.kind() == Kind.SYMBOL && FOREIGN.containsKey(token.value())) {
      hint = " Write '" + FOREIGN.get(token.value()) + "'.";
    } else if (token.kind() == Kind.NAME || token.is(".") || token.is("(")) {
      hint = " Write '*' to multiply, and put a name with spaces or signs in `backticks`.";
    }
    return text.error(token.offset(), "expected " + wanted + ", but " + found + "." + hint);
  }
}
