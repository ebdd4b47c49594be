package dev.tiller.internal.data.plan;

import dev.tiller.internal.data.cell.Shown;
import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Limits;
import dev.tiller.internal.input.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Expands the entries of {@code data.vectors}: columns, ranges, globs and {@code onehot}. */
final class VectorEntries {
  private static final String ONEHOT = "onehot(";
  private static final String RANGE = "..";

  private VectorEntries() {}

  /** The names of columns that an entry may spell out. */
  static List<String> namesIn(String entry) {
    String inner = onehotColumn(entry);
    int dots = entry.indexOf(RANGE);
    if (inner != null) {
      return List.of(inner);
    }
    return dots < 0
        ? List.of(bare(entry))
        : List.of(bare(entry.substring(0, dots)), bare(entry.substring(dots + RANGE.length())));
  }

  /** The members of a vector, for which slots are taken as they are needed. */
  static List<FieldPlan.Member> expand(List<Text> entries, Slots slots) {
    List<FieldPlan.Member> members = new ArrayList<>();
    for (Text entry : entries) {
      String inner = slots.has(entry.value()) ? null : onehotColumn(entry.value());
      if (inner != null) {
        int column = slots.column(inner, List.of(), entry::error);
        members.add(new FieldPlan.Onehot(slots.onehot(column, entry::error)));
      } else {
        for (int column : columns(entry, slots)) {
          members.add(new FieldPlan.Numbers(slots.numbers(column, entry::error)));
        }
      }
      if (members.size() > Limits.COLUMNS) {
        throw entry.error("a vector may list " + Shown.count(Limits.COLUMNS, "column") + ".");
      }
    }
    return members;
  }

  private static List<Integer> columns(Text entry, Slots slots) {
    String name = bare(entry.value());
    if (!slots.has(name) && entry.value().contains(RANGE)) {
      return range(entry, slots);
    }
    if (!slots.has(name) && (name.contains("*") || name.contains("?") || name.contains("["))) {
      return glob(entry, slots.schema());
    }
    return List.of(slots.column(name, List.of(), entry::error));
  }

  private static List<Integer> range(Text entry, Slots slots) {
    String text = entry.value();
    int dots = text.indexOf(RANGE);
    // A name may end in a dot, or hold two, so take the first cut that leaves two columns.
    for (int at = dots; at >= 0; at = text.indexOf(RANGE, at + 1)) {
      if (slots.has(bare(text.substring(0, at)))
          && slots.has(bare(text.substring(at + RANGE.length())))) {
        dots = at;
        break;
      }
    }
    String from = bare(text.substring(0, dots));
    String to = bare(text.substring(dots + RANGE.length()));
    int first = slots.column(from, List.of(), entry::error);
    int last = slots.column(to, List.of(), entry::error);
    if (first > last) {
      throw entry.error(
          Faults.quote(from)
              + " comes after "
              + Faults.quote(to)
              + " in "
              + slots.schema().origin()
              + ". Write the range as "
              + Faults.quote(to + RANGE + from)
              + ".");
    }
    return IntStream.rangeClosed(first, last).boxed().toList();
  }

  private static List<Integer> glob(Text entry, Schema schema) {
    List<String> names = schema.names();
    List<UnaryOperator<String>> forms = List.of(name -> name, ColumnNames::loosely);
    for (UnaryOperator<String> form : forms) {
      NameGlob glob = new NameGlob(form.apply(entry.value()));
      List<Integer> found =
          IntStream.range(0, names.size())
              .filter(c -> !names.get(c).isEmpty() && glob.matches(form.apply(names.get(c))))
              .boxed()
              .toList();
      if (!found.isEmpty()) {
        return found;
      }
    }
    throw entry.error(
        Faults.quote(entry.value())
            + " matches no column of "
            + schema.origin()
            + ". The columns are "
            + Shown.list(names)
            + "."
            + schema.advice());
  }

  private static @Nullable String onehotColumn(String entry) {
    return entry.startsWith(ONEHOT) && entry.endsWith(")")
        ? bare(entry.substring(ONEHOT.length(), entry.length() - 1))
        : null;
  }

  /** A name without the spaces and backticks around it. */
  static String bare(String name) {
    String text = name.strip();
    boolean ticked =
        text.length() > 1 && text.startsWith("`") && text.indexOf('`', 1) == text.length() - 1;
    return ticked ? text.substring(1, text.length() - 1) : text;
  }
}
