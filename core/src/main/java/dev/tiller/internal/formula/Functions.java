package dev.tiller.internal.formula;

import dev.tiller.internal.input.Suggestions;
import dev.tiller.internal.input.Text;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The names of the formula language's functions, and how many arguments each takes. */
final class Functions {
  private static final Map<String, Integer> ARITY =
      new TreeMap<>(Map.of("min", 2, "max", 2, "dot", 2, "if", 3));
  private static final Map<String, String> FOREIGN =
      Map.of(
          "ln",
          "log(a)",
          "pow",
          "a^b",
          "avg",
          "mean(a)",
          "logistic",
          "sigmoid(a)",
          "expit",
          "sigmoid(a)",
          "relu",
          "max(a, 0)",
          "ifelse",
          "if(test, a, b)",
          "E",
          "E[a]",
          "Var",
          "Var[a]",
          "var",
          "Var[a]");

  static {
    for (String name :
        List.of(
            "exp",
            "log",
            "log1p",
            "sqrt",
            "abs",
            "sin",
            "cos",
            "tan",
            "atan",
            "tanh",
            "erf",
            "normcdf",
            "lgamma",
            "sigmoid",
            "softplus",
            "sum",
            "mean",
            "norm",
            "logsumexp")) {
      ARITY.put(name, 1);
    }
  }

  private Functions() {}

  /** Refuses a call of an unknown function, or one with the wrong number of arguments. */
  static void check(Text text, String name, int arguments, int offset) {
    Integer arity = ARITY.get(name);
    if (arity == null) {
      String hint =
          FOREIGN.containsKey(name)
              ? " Write " + FOREIGN.get(name) + "."
              : Suggestions.didYouMean(name, ARITY.keySet());
      throw text.error(offset, "there is no function '" + name + "'." + hint);
    }
    if (arity != arguments) {
      throw text.error(
          offset,
          name
              + " takes "
              + arity
              + (arity == 1 ? " argument" : " arguments")
              + ", not "
              + arguments
              + ".");
    }
  }
}
