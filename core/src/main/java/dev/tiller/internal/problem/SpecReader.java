package dev.tiller.internal.problem;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.formula.Formula;
import dev.tiller.internal.formula.Syntax;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Limits;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.input.Text;
import dev.tiller.internal.storage.Locations;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** Checks a problem's nodes, as far as is possible without the data, and makes its spec. */
final class SpecReader {
  private static final List<String> KEYS =
      List.of(
          "variables",
          "minimize",
          "maximize",
          "subject_to",
          "data",
          "random",
          "constants",
          "let",
          "solver");
  private static final List<String> DATA_KEYS =
      List.of(
          "path",
          "table",
          "sql",
          "format",
          "columns",
          "na",
          "missing",
          "where",
          "weight",
          "vectors",
          "delimiter",
          "encoding",
          "decimal");
  private static final List<String> FORMATS = List.of("csv", "libsvm", "parquet", "orc", "json");

  private final Draft draft;
  private final Place whole;
  private final Section root;
  private final Map<String, Field> declared = new HashMap<>();
  private long formulaCharacters;
  private long formulaParts;

  SpecReader(Draft draft) {
    this.draft = draft;
    this.whole = Place.of(draft.root().place().origin());
    this.root = new Section(new Field("", new Text("", whole), draft.root()), KEYS);
  }

  /** The spec; with {@code callerRows}, the caller's table stands in for any that is named. */
  ProblemSpec read(boolean callerRows) {
    DataSpec data =
        callerRows || root.get("data").isPresent()
            ? data(sectionOrEmpty("data"), callerRows)
            : null;
    Map<String, ProblemSpec.Draw> random =
        declare(root.entries("random", "{z: {distribution: normal}}"), Declarations::draw);
    Map<String, ProblemSpec.Constant> constants =
        declare(root.entries("constants", "{cap: 0.15}"), Declarations::constant);
    Map<String, ProblemSpec.Variable> variables =
        declare(root.entries("variables", "{a: 0, w: {size: 3}}"), Declarations::variable);
    if (variables.isEmpty()) {
      throw whole.error("the problem has no variables. Add some, such as variables: {a: 0}.");
    }
    Map<String, Formula> lets = declare(root.entries("let", "{gain: 2 * a}"), this::formula);
    Field objective =
        root.oneOf("minimize", "maximize")
            .orElseThrow(
                () ->
                    whole.error(
                        "the problem has no objective. Add 'minimize' or 'maximize', with a formula."));
    ProblemSpec.Goal goal = goal(objective);
    Map<String, ProblemSpec.Constraint> constraints = new LinkedHashMap<>();
    for (Field field :
        root.entries("subject_to", "{budget: sum(w) == 1}, with a name for each constraint")) {
      constraints.put(
          field.name(),
          field.node() instanceof Node.Restriction code
              ? code.constraint()
              : new ProblemSpec.FormulaConstraint(formula(field)));
    }
    return new ProblemSpec(
        draft.name(),
        draft.source(),
        data,
        random,
        constants,
        variables,
        lets,
        objective.name().startsWith("max"),
        goal,
        constraints,
        SolverSection.read(sectionOrEmpty("solver"), goal instanceof ProblemSpec.FormulaGoal));
  }

  private Field sectionOrEmpty(String key) {
    return root.get(key)
        .orElse(new Field(key, new Text(key, whole), new Node.Mapping(Map.of(), whole)));
  }

  /**
   * Reads entries whose names formulas can use, and which must therefore differ from all others.
   */
  private <T> Map<String, T> declare(List<Field> fields, Function<Field, T> reader) {
    Map<String, T> values = new LinkedHashMap<>();
    for (Field field : fields) {
      Field earlier = declared.put(field.name(), field);
      if (earlier != null) {
        throw field
            .key()
            .error(
                Faults.quote(field.name())
                    + " is already declared as "
                    + earlier.path()
                    + ". Rename one.");
      }
      if (field.node().isNull() && field.name().endsWith(")")) {
        throw field
            .key()
            .error(
                "YAML cut a formula at its comma, and took "
                    + Faults.quote(field.name())
                    + " for a name. Put the whole formula in single quotes.");
      }
      values.put(field.name(), reader.apply(field));
    }
    return values;
  }

  private ProblemSpec.Goal goal(Field field) {
    if (field.node() instanceof Node.Objective code) {
      return new ProblemSpec.CodeGoal(code.function(), code.place());
    }
    return field.node() instanceof Node.Mapping
        ? Goals.external(field, draft.folder())
        : new ProblemSpec.FormulaGoal(formula(field));
  }

  private Formula formula(Field field) {
    if (!(field.node() instanceof Node.Scalar scalar) || scalar.isNull()) {
      throw field.mustBe("a formula", YamlTree.QUOTE_HINT);
    }
    Text text = scalar.text();
    formulaCharacters += text.value().length();
    requireAtMost(formulaCharacters, Limits.FORMULA_CHARACTERS, "characters", text);
    Formula formula = parse(scalar);
    formulaParts += parts(formula.syntax());
    requireAtMost(formulaParts, Limits.FORMULA_PARTS, "names, numbers and operations", text);
    return formula;
  }

  private static void requireAtMost(long count, int limit, String things, Text formula) {
    if (count > limit) {
      throw formula.error(
          String.format(
              Locale.ROOT,
              "the formulas have more than %,d %s in all. Use vectors and dot(a, b) for long sums.",
              limit,
              things));
    }
  }

  private static long parts(Syntax syntax) {
    long parts = 1;
    for (Syntax inner : syntax.parts()) {
      parts += parts(inner);
    }
    return parts;
  }

  private static Formula parse(Node.Scalar scalar) {
    Text text = scalar.text();
    try {
      return Formula.parse(text);
    } catch (BadInputException fault) {
      if (scalar.plain() && looksCutShort(text.value())) {
        throw new BadInputException(
            fault.getMessage()
                + "\nIf YAML cut the formula short at a comma or a '#', put the whole of it in single quotes.");
      }
      throw fault;
    }
  }

  private static boolean looksCutShort(String formula) {
    return count(formula, '(') > count(formula, ')')
        || count(formula, '"') % 2 == 1
        || count(formula, '`') % 2 == 1;
  }

  private static long count(String text, char wanted) {
    return text.chars().filter(c -> c == wanted).count();
  }

  private DataSpec data(Field field, boolean callerRows) {
    Section section = new Section(field, DATA_KEYS);
    DataSpec.Kind kind = DataSpec.Kind.CALLER;
    Text location = new Text("the caller's rows", whole);
    if (!callerRows) {
      Field source =
          section
              .oneOf("path", "table", "sql")
              .orElseThrow(() -> field.error("needs one of the keys path, table and sql."));
      kind = DataSpec.Kind.valueOf(source.name().toUpperCase(Locale.ROOT));
      location = kind == DataSpec.Kind.PATH ? resolved(source.text()) : source.text();
    }
    return new DataSpec(
        kind,
        location,
        section.get("format").map(f -> new Text(f.choice(FORMATS), f.node().place())).orElse(null),
        section.get("columns").map(Field::texts).orElse(List.of()),
        section.get("na").map(Field::texts).orElse(List.of()),
        section
            .get("missing")
            .map(f -> f.choice(List.of("error", "skip")).equals("skip"))
            .orElse(false),
        section.get("where").map(this::formula).orElse(null),
        section.text("weight"),
        declare(section.entries("vectors", "{x: [age, height]}"), SpecReader::vector),
        section.text("delimiter"),
        section.text("encoding"),
        section.text("decimal"));
  }

  /** A path in the file is relative to the file; one from an option, to the working folder. */
  private Text resolved(Text path) {
    boolean inFile = path.place().origin().equals(whole.origin());
    return inFile ? new Text(Locations.resolve(draft.folder(), path.value()), path.place()) : path;
  }

  private static List<Text> vector(Field field) {
    List<Text> entries = field.items().stream().map(Field::text).toList();
    if (entries.isEmpty()) {
      throw field.error(
          "is an empty list. Name a column, a range such as a..z, or onehot(column).");
    }
    return entries;
  }
}
