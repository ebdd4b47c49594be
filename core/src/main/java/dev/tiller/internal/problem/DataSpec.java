package dev.tiller.internal.problem;

import dev.tiller.internal.formula.Formula;
import dev.tiller.internal.input.Text;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The {@code data} section of a problem. Null and empty mean that the key was not given.
 *
 * @param location the path, already resolved; the table's name; or the query
 * @param format one of csv, libsvm, parquet, orc and json
 * @param vectors each vector's entries as written: a column, a range, a glob or onehot(column)
 */
public record DataSpec(
    Kind kind,
    Text location,
    @Nullable Text format,
    List<String> columns,
    List<String> na,
    boolean skipMissing,
    @Nullable Formula where,
    @Nullable Text weight,
    Map<String, List<Text>> vectors,
    @Nullable Text delimiter,
    @Nullable Text encoding,
    @Nullable Text decimal)
    implements Serializable {

  /** Where the rows come from. */
  public enum Kind {
    PATH,
    TABLE,
    SQL,
    /** The caller of the Java API supplies arrays or a DataFrame. */
    CALLER
  }
}
