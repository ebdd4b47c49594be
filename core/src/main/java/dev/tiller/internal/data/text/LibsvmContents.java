package dev.tiller.internal.data.text;

import dev.tiller.internal.data.cell.Sign;
import dev.tiller.internal.data.load.RowReader;
import dev.tiller.internal.data.load.Tally;
import dev.tiller.internal.data.plan.ColumnNames;
import dev.tiller.internal.data.plan.ColumnType;
import dev.tiller.internal.data.plan.Slot;
import dev.tiller.internal.formula.Formula;
import dev.tiller.internal.formula.Mention;
import dev.tiller.internal.problem.DataSpec;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A label and sparse features.
 *
 * @param firstIndex the index of the first feature: one, unless zero occurs
 * @param width zero until every row has been read
 * @param tested whether {@code where} may use the features, and so needs their width
 */
record LibsvmContents(int firstIndex, int width, boolean tested)
    implements Contents, Contents.Opener {
  private static final List<String> NAMES = List.of("label", "features");

  static LibsvmContents of(Head head, DataSpec data) {
    return new LibsvmContents(hasIndexZero(head) ? 0 : 1, 0, testsFeatures(data));
  }

  private static boolean hasIndexZero(Head head) {
    for (String line : head.latin1().lines().toList()) {
      int zero = line.indexOf(" 0:");
      if (zero >= 0 && line.lastIndexOf('#', zero) < 0) {
        return true;
      }
    }
    return false;
  }

  private static boolean testsFeatures(DataSpec data) {
    Formula where = data.where();
    return where != null
        && where.mentions().stream()
            .map(Mention::name)
            .anyMatch(
                name ->
                    data.vectors().containsKey(name)
                        || ColumnNames.loosely(name).equals(NAMES.get(1)));
  }

  @Override
  public List<String> names() {
    return NAMES;
  }

  @Override
  public ColumnType type(int column) {
    return column == 0 ? ColumnType.NUMBER : ColumnType.vector(width, true);
  }

  @Override
  public String advice() {
    return " The file was read as LIBSVM; data.format sets another format.";
  }

  @Override
  public Map<String, String> detected(Tally tally) {
    return Map.of("first index", Integer.toString(firstIndex));
  }

  @Override
  public Opener opener() {
    return this;
  }

  @Override
  public RowReader open(Header header, Piece piece, List<Slot> slots) {
    return new LibsvmReader(header, piece, slots, firstIndex);
  }

  @Override
  public Optional<Contents> revised(Tally tally) {
    int shift = tally.seen(Sign.INDEX_ZERO).isPresent() ? 1 : 0;
    if (shift == 0 && !(tested && width == 0)) {
      return Optional.empty();
    }
    return Optional.of(
        new LibsvmContents(firstIndex - shift, Math.max(1, tally.widestSparse() + shift), tested));
  }
}
