package dev.tiller.internal.data.plan;

import java.util.List;

/** The columns of an input whose rows have not been read yet. */
public interface Schema {
  /** What messages call the input: a path, a table or "the query". */
  String origin();

  /** The columns' names in their order. Some may be empty or repeated. */
  List<String> names();

  /** What a column holds. It is asked only of columns that may be used, since it can be costly. */
  ColumnType type(int column);

  /** Sentences, each after a space, on why a column might not have been found. */
  default String advice() {
    return "";
  }
}
