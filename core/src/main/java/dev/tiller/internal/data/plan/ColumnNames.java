package dev.tiller.internal.data.plan;

import dev.tiller.internal.data.cell.Spellings;
import dev.tiller.internal.input.Faults;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Finds columns by name: exactly, or else whatever the case and spacing if that is unambiguous. */
public final class ColumnNames {
  private final List<String> names;
  private final Map<String, List<Integer>> exact = new HashMap<>();
  private final Map<String, List<Integer>> loose = new HashMap<>();

  /** Indexes the names of a table's columns. */
  public ColumnNames(List<String> names) {
    this.names = names;
    for (int column = 0; column < names.size(); column++) {
      exact.computeIfAbsent(names.get(column), name -> new ArrayList<>(1)).add(column);
      loose.computeIfAbsent(loosely(names.get(column)), name -> new ArrayList<>(1)).add(column);
    }
  }

  /** A name in lower case and one Unicode form, with single spaces and no quotes around it. */
  public static String loosely(String name) {
    StringBuilder plain = new StringBuilder(name.length());
    boolean ascii = true;
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      ascii &= c <= '~';
      if (!Spellings.isSpace(c)) {
        plain.append(c);
      } else if (i > 0 && !Spellings.isSpace(name.charAt(i - 1))) {
        plain.append(' ');
      }
    }
    String text = plain.toString().trim();
    if (text.length() > 2 && text.startsWith("'") && text.endsWith("'")) {
      text = text.substring(1, text.length() - 1);
    }
    return (ascii ? text : Normalizer.normalize(text, Normalizer.Form.NFC))
        .toLowerCase(Locale.ROOT);
  }

  /** The columns that a name may mean: none, one, or several if it is ambiguous. */
  public List<Integer> matching(String name) {
    List<Integer> found = exact.get(name);
    return found != null ? found : loose.getOrDefault(loosely(name), List.of());
  }

  /** Why a name that matches several columns cannot be used, and what to do. */
  public String ambiguity(String name) {
    List<Integer> found = matching(name);
    String first = names.get(found.get(0));
    String second = names.get(found.get(1));
    return first.equals(second)
        ? "columns "
            + (found.get(0) + 1)
            + " and "
            + (found.get(1) + 1)
            + " are both named "
            + Faults.quote(first)
            + ". Rename one of them."
        : Faults.quote(name)
            + " could be the column "
            + Faults.quote(first)
            + " or "
            + Faults.quote(second)
            + ". Spell it exactly as one of them.";
  }
}
