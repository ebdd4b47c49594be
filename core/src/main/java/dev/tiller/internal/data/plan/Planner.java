package dev.tiller.internal.data.plan;

import static java.util.Objects.requireNonNull;

import dev.tiller.internal.block.Layout;
import dev.tiller.internal.data.cell.Decimals;
import dev.tiller.internal.data.cell.Spellings;
import dev.tiller.internal.formula.Formula;
import dev.tiller.internal.formula.Mention;
import dev.tiller.internal.formula.Syntax;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Text;
import dev.tiller.internal.model.RowFormula;
import dev.tiller.internal.problem.DataSpec;
import dev.tiller.internal.problem.ProblemSpec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out which columns a problem uses, in which form, and where a block keeps them. */
public final class Planner {
  private final ProblemSpec spec;
  private final DataSpec data;
  private final Slots slots;
  private final Set<String> otherNames;
  private final Map<String, FieldPlan> vectors = new HashMap<>();
  private final Map<Projection.Test, Plan.Comparison> comparisons = new HashMap<>();

  /** The fields and text tests that some formulas mention, and the slots behind them. */
  private static final class Scope {
    final Map<String, FieldPlan> fields = new LinkedHashMap<>();
    final Map<Layout.TextTest, Integer> tests = new LinkedHashMap<>();
    final Set<Slot> slots = new LinkedHashSet<>();
  }

  private Planner(ProblemSpec spec, DataSpec data, Schema schema) {
    this.spec = spec;
    this.data = data;
    this.slots = new Slots(schema);
    this.otherNames = new LinkedHashSet<>(spec.declaredNames());
    otherNames.addAll(data.vectors().keySet());
  }

  /**
   * Plans a load. A condition on a vector of unknown width is left out, so such an input must be
   * read again once it knows the width.
   */
  public static Plan plan(ProblemSpec spec, DataSpec data, Schema schema, Decimals decimals) {
    return new Planner(spec, data, schema).plan(decimals);
  }

  /** The names, in their loose form, that the problem expects among the columns. */
  public static Set<String> expectedNames(ProblemSpec spec, DataSpec data) {
    List<String> names = new ArrayList<>();
    spec.dataMentions().forEach(mention -> names.add(mention.name()));
    if (data.where() != null) {
      data.where().mentions().forEach(mention -> names.add(mention.name()));
    }
    names.removeAll(spec.declaredNames());
    names.removeAll(data.vectors().keySet());
    for (List<Text> entries : data.vectors().values()) {
      for (Text entry : entries) {
        names.addAll(VectorEntries.namesIn(entry.value()));
      }
    }
    if (data.weight() != null) {
      names.add(VectorEntries.bare(data.weight().value()));
    }
    Set<String> loose = new HashSet<>();
    for (String name : names) {
      loose.add(ColumnNames.loosely(name));
    }
    return loose;
  }

  private Plan plan(Decimals decimals) {
    List<Mention> mentions = spec.dataMentions();
    boolean wholeRows = !(spec.goal() instanceof ProblemSpec.FormulaGoal);
    Scope stored = new Scope();
    // Vectors take their slots first, so that their dense columns are consecutive.
    for (String name : data.vectors().keySet()) {
      if (wholeRows || mentions.stream().anyMatch(mention -> mention.name().equals(name))) {
        stored.fields.put(name, vector(name));
      } else {
        VectorEntries.expand(entries(name), new Slots(slots.schema()));
      }
    }
    if (wholeRows) {
      addNumericColumns(stored);
    }
    for (Mention mention : mentions) {
      resolve(mention, stored, false);
    }
    Slot weight = weight();
    Projection.Extent storedExtent = slots.extent();
    List<Slot> onehots = slots.onehots();
    List<Projection.Condition> conditions = new ArrayList<>();
    if (data.where() != null) {
      addConditions(data.where(), conditions);
    }
    Projection projection =
        new Projection(
            slots.schema().origin(),
            slots.all(),
            slots.extent(),
            storedExtent,
            slots.tests(),
            onehots,
            conditions,
            weight,
            List.copyOf(data.na()),
            data.skipMissing(),
            decimals,
            spec.solver().seed());
    return new Plan(projection, stored.fields, stored.tests, comparisons);
  }

  private List<Text> entries(String vector) {
    return requireNonNull(data.vectors().get(vector));
  }

  private FieldPlan vector(String name) {
    return vectors.computeIfAbsent(
        name, key -> new FieldPlan(VectorEntries.expand(entries(name), slots), true));
  }

  /** A simulator or the user's code gets every column that holds numbers. */
  private void addNumericColumns(Scope scope) {
    List<String> names = slots.schema().names();
    for (int column = 0; column < names.size(); column++) {
      String name = names.get(column);
      if (name.isEmpty() || data.vectors().containsKey(name) || spec.random().containsKey(name)) {
        continue;
      }
      ColumnType type = slots.schema().type(column);
      if (type.kind() == ColumnType.Kind.NUMBER || type.isVector()) {
        scope.fields.put(name, FieldPlan.of(slots.numbers(column, data.location()::error)));
      }
    }
  }

  private void resolve(Mention mention, Scope scope, boolean exclusion) {
    String name = mention.name();
    String text = mention.comparedWith();
    if (data.vectors().containsKey(name)) {
      if (text != null) {
        throw mention.error(Faults.quote(name) + " is a vector, and cannot be compared with text.");
      }
      scope.fields.put(name, vector(name));
      return;
    }
    String hint =
        mention.followsEquality() ? " If it is a text, write it in quotes: \"" + name + "\"." : "";
    int column = slots.column(name, otherNames, message -> mention.error(message + hint));
    if (text == null) {
      scope.fields.put(name, FieldPlan.of(slots.numbers(column, mention::error)));
    } else {
      Projection.Test test = slots.test(column, Spellings.trim(text), mention::error);
      comparisons.putIfAbsent(test, new Plan.Comparison(mention, exclusion));
      scope.tests.put(new Layout.TextTest(name, text), test.column());
      scope.slots.add(test.slot());
    }
  }

  private @Nullable Slot weight() {
    Text name = data.weight();
    if (name == null) {
      return null;
    }
    int column = slots.column(VectorEntries.bare(name.value()), List.of(), name::error);
    Slot slot = slots.numbers(column, name::error);
    if (slot.form() != Slot.Form.NUMBER) {
      throw name.error("the weight must be a column of numbers, and this one holds vectors.");
    }
    return slot;
  }

  /**
   * Each side of an {@code and} stands alone, so one can drop a row that lacks the other's cell.
   */
  private void addConditions(Formula where, List<Projection.Condition> conditions) {
    String operator =
        where.syntax() instanceof Syntax.Chain chain ? chain.operators().get(0).symbol() : "";
    if (operator.equals("and")) {
      for (Syntax part : where.syntax().parts()) {
        addConditions(new Formula(where.text(), part), conditions);
      }
      return;
    }
    Scope scope = new Scope();
    for (Mention mention : where.mentions()) {
      String name = mention.name();
      if (spec.constants().containsKey(name) || name.equals("pi")) {
        continue;
      }
      if (otherNames.contains(name) && !data.vectors().containsKey(name) && !slots.has(name)) {
        throw mention.error(
            "data.where can use only columns and constants, and "
                + Faults.quote(name)
                + " is neither.");
      }
      resolve(mention, scope, operator.equals("!="));
    }
    Map<String, Layout.Field> fields = new HashMap<>();
    for (Map.Entry<String, FieldPlan> field : scope.fields.entrySet()) {
      for (FieldPlan.Member member : field.getValue().members()) {
        if (!(member instanceof FieldPlan.Numbers numbers)) {
          throw where
              .text()
              .error(
                  "data.where cannot use "
                      + Faults.quote(field.getKey())
                      + ", whose onehot levels depend on the rows that are kept. Test the column"
                      + " itself.");
        }
        scope.slots.add(numbers.slot());
      }
      fields.put(field.getKey(), field.getValue().field(Slot::width, List.of()));
    }
    if (scope.slots.stream().allMatch(slot -> slot.width() > 0)) {
      RowFormula formula =
          RowFormula.of(where, new Layout(fields, scope.tests, null), spec.constants());
      conditions.add(new Projection.Condition(formula, List.copyOf(scope.slots)));
    }
  }
}
