package dev.tiller.internal.data.local;

import dev.tiller.internal.data.LoadListener;
import dev.tiller.internal.data.Table;
import dev.tiller.internal.problem.ProblemReader;
import dev.tiller.internal.problem.ProblemSpec;
import java.util.Map;
import java.util.stream.Collectors;

/** Tables for tests, with no problem file. */
public final class Tables {
  private Tables() {}

  /** A table with a scalar field for each column. */
  public static Table of(Map<String, double[]> columns, long seed) {
    String sum =
        columns.keySet().stream().map(name -> "`" + name + "`").collect(Collectors.joining(" + "));
    ProblemSpec spec =
        ProblemReader.read(
            "variables: {unknown_: 0}\nminimize: \"E[unknown_ + "
                + sum
                + "]\"\nsolver: {seed: "
                + seed
                + "}");
    return LocalSource.arrays(columns).load(spec, LoadListener.SILENT);
  }
}
