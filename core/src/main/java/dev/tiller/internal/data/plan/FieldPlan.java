package dev.tiller.internal.data.plan;

import dev.tiller.internal.block.Layout;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * A column or a declared vector, before the rows have shown how wide its members are.
 *
 * @param declared whether it is a vector of {@code data.vectors}
 */
record FieldPlan(List<Member> members, boolean declared) {
  /** One or more components of a field. */
  sealed interface Member {}

  /** A column of numbers or of vectors. */
  record Numbers(Slot slot) implements Member {}

  /** The levels of one of the projection's onehots. */
  record Onehot(int number) implements Member {}

  static FieldPlan of(Slot slot) {
    return new FieldPlan(List.of(new Numbers(slot)), false);
  }

  /**
   * Lays the members end to end.
   *
   * @param widths the components of a vector slot
   * @param onehots the layout of each onehot, as a vector by itself
   */
  Layout.Field field(ToIntFunction<Slot> widths, List<Layout.Field> onehots) {
    boolean lone = members.size() == 1;
    if (!declared
        && members.get(0) instanceof Numbers one
        && one.slot().form() == Slot.Form.NUMBER) {
      return Layout.Field.column(one.slot().index());
    }
    List<Layout.Part> parts = new ArrayList<>();
    List<String> labels = new ArrayList<>();
    List<Integer> run = new ArrayList<>();
    for (Member member : members) {
      if (member instanceof Onehot onehot) {
        endRun(run, parts);
        parts.addAll(onehots.get(onehot.number()).parts());
        labels.addAll(onehots.get(onehot.number()).labels());
        continue;
      }
      Slot slot = ((Numbers) member).slot();
      int width = widths.applyAsInt(slot);
      if (slot.form() == Slot.Form.SPARSE) {
        endRun(run, parts);
        parts.add(new Layout.Sparse(slot.index(), width));
      } else {
        for (int i = 0; i < width; i++) {
          run.add(slot.index() + i);
        }
      }
      if (slot.form() == Slot.Form.NUMBER) {
        labels.add(slot.name());
      } else if (!lone) {
        IntStream.range(0, width).forEach(i -> labels.add(slot.name() + "[" + i + "]"));
      }
    }
    endRun(run, parts);
    parts.removeIf(part -> part.width() == 0);
    return new Layout.Field(true, List.copyOf(parts), List.copyOf(labels));
  }

  private static void endRun(List<Integer> run, List<Layout.Part> parts) {
    if (!run.isEmpty()) {
      parts.add(new Layout.Dense(List.copyOf(run)));
      run.clear();
    }
  }
}
