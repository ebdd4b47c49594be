package dev.tiller.internal.data.local;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tiller.internal.block.Block;
import dev.tiller.internal.block.Layout;
import dev.tiller.internal.block.SparseRows;
import dev.tiller.internal.data.DataSummary;
import dev.tiller.internal.data.LoadListener;
import dev.tiller.internal.data.Table;
import dev.tiller.internal.data.TableSource;
import dev.tiller.internal.engine.Engine;
import dev.tiller.internal.engine.Sample;
import dev.tiller.internal.engine.Visit;
import dev.tiller.internal.problem.ProblemReader;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.storage.LocalStorage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;

/** A table's rows read back through its engine, for comparing with what a test wrote. */
record Loaded(Layout layout, DataSummary summary, TreeMap<Long, Map<String, List<Double>>> rows) {

  /** Loads a file with further keys of {@code data}, for an objective of the given terms. */
  static Loaded file(Path file, String keys, String terms) {
    return of(LocalSource.files(new LocalStorage()), spec(file, keys, terms));
  }

  static ProblemSpec spec(Path file, String keys, String terms) {
    return ProblemReader.read(
        "data: {path: '%s', %s}\nvariables: {t: 0}\nminimize: |-\n  E[t + %s]\n"
            .formatted(file, keys, terms));
  }

  static Loaded of(TableSource source, ProblemSpec spec) {
    Table table = source.load(spec, LoadListener.SILENT);
    TreeMap<Long, Map<String, List<Double>>> rows = new TreeMap<>();
    try (Engine engine = table.engine()) {
      engine.sum(
          new Visit(
              (block, serial) -> {
                for (int row = 0; row < block.rows(); row++) {
                  assertThat(rows.put(block.position(row), row(table.layout(), block, row)))
                      .isNull();
                }
              }),
          Sample.WHOLE);
    }
    return new Loaded(table.layout(), table.summary(), rows);
  }

  /** The cells of one field, or of a text test written as name=text, row after row. */
  List<Double> cells(String name) {
    return rows.values().stream().flatMap(row -> row.get(name).stream()).toList();
  }

  List<String> labels(String name) {
    return layout.fields().get(name).labels();
  }

  private static Map<String, List<Double>> row(Layout layout, Block block, int row) {
    Map<String, List<Double>> cells = new TreeMap<>();
    IntFunction<Double> dense = column -> block.dense()[column * block.rows() + row];
    layout
        .textTests()
        .forEach(
            (test, column) ->
                cells.put(test.column() + "=" + test.text(), List.of(dense.apply(column))));
    if (layout.weight() != null) {
      cells.put("(weight)", List.of(dense.apply(layout.weight())));
    }
    layout
        .fields()
        .forEach(
            (name, field) -> {
              List<Double> values = new ArrayList<>();
              for (Layout.Part part : field.parts()) {
                if (part instanceof Layout.Sparse sparse) {
                  values.addAll(expanded(block.sparse(sparse.index()), row, sparse.width()));
                } else {
                  ((Layout.Dense) part)
                      .columns()
                      .forEach(column -> values.add(dense.apply(column)));
                }
              }
              cells.put(name, values);
            });
    return cells;
  }

  private static List<Double> expanded(SparseRows matrix, int row, int width) {
    List<Double> values = new ArrayList<>(Collections.nCopies(width, 0.0));
    for (int entry = matrix.starts()[row]; entry < matrix.starts()[row + 1]; entry++) {
      values.set(matrix.indices()[entry], matrix.values() == null ? 1 : matrix.values()[entry]);
    }
    return values;
  }
}
