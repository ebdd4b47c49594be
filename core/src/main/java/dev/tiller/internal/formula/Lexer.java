package dev.tiller.internal.formula;

import dev.tiller.internal.input.Text;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;

/** Cuts a formula into tokens, one at a time. */
final class Lexer {
  enum Kind {
    NUMBER,
    NAME,
    BACKTICKED,
    QUOTED,
    SYMBOL,
    END
  }

  record Token(Kind kind, String value, int offset) {
    boolean is(String word) {
      return (kind == Kind.SYMBOL || kind == Kind.NAME) && value.equals(word);
    }
  }

  private static final Set<String> PAIRS =
      Set.of("==", "<=", ">=", "!=", "**", "&&", "||", "=<", "=>", "<>");
  private static final Map<String, String> SPELLINGS =
      Map.of("**", "^", "=", "==", "≤", "<=", "≥", ">=", "≠", "!=", "−", "-", "×", "*");

  private final Text text;
  private final String source;
  private int at;

  Lexer(Text text) {
    this.text = text;
    this.source = text.value();
  }

  Token next() {
    skip(c -> Character.isWhitespace(c) || Character.isSpaceChar(c));
    int start = at;
    if (at == source.length()) {
      return new Token(Kind.END, "", start);
    }
    int first = source.codePointAt(at);
    if (isDigit(first) || (first == '.' && isDigit(peek(1)))) {
      return number(start);
    }
    if (Character.isLetter(first) || first == '_') {
      skip(
          c ->
              Character.isLetterOrDigit(c)
                  || c == '_'
                  || Character.getType(c) == Character.NON_SPACING_MARK);
      return new Token(Kind.NAME, source.substring(start, at), start);
    }
    if (first == '`' || first == '"' || first == '\'') {
      at = source.indexOf(first, start + 1) + 1;
      if (at == 0) {
        throw text.error(start, "this " + (char) first + " is never closed.");
      }
      return new Token(
          first == '`' ? Kind.BACKTICKED : Kind.QUOTED, source.substring(start + 1, at - 1), start);
    }
    boolean pair = at + 2 <= source.length() && PAIRS.contains(source.substring(at, at + 2));
    at += pair ? 2 : Character.charCount(first);
    String symbol = source.substring(start, at);
    return new Token(Kind.SYMBOL, SPELLINGS.getOrDefault(symbol, symbol), start);
  }

  private Token number(int start) {
    skip(Lexer::isDigit);
    if (peek(0) == '.') {
      at++;
      skip(Lexer::isDigit);
    }
    int sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
    if ((peek(0) == 'e' || peek(0) == 'E') && isDigit(peek(1 + sign))) {
      at += 1 + sign;
      skip(Lexer::isDigit);
    }
    return new Token(Kind.NUMBER, source.substring(start, at), start);
  }

  private void skip(IntPredicate test) {
    while (at < source.length() && test.test(source.codePointAt(at))) {
      at += Character.charCount(source.codePointAt(at));
    }
  }

  private int peek(int ahead) {
    return at + ahead < source.length() ? source.charAt(at + ahead) : 0;
  }

  private static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }
}
