package dev.tiller.internal.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.qr.QRColPivDecompositionHouseholderColumn_DDRM;

/** Small dense matrices, as arrays of rows. */
public final class Matrices {
  /** A normal that is closer than this to the span of the others adds nothing to it. */
  private static final double RANK_TOLERANCE = 1e-9;

  /** Orthonormal bases, as rows, of the span of some vectors and of what is orthogonal to them. */
  public record Split(double[][] span, double[][] rest) {}

  /** So many elements of each of many rows stay in a core's cache. */
  private static final int STRETCH = 1024;

  private Matrices() {}

  /**
   * A diag(weights) Aᵀ. It reads long rows from memory once, and passes over their stretches of
   * zeros.
   */
  public static double[][] gram(double[][] rows, double[] weights) {
    double[][] gram = new double[rows.length][rows.length];
    double[][] parts = new double[rows.length][];
    for (int from = 0; from < weights.length; from += STRETCH) {
      int to = Math.min(weights.length, from + STRETCH);
      double[] factors = Arrays.copyOfRange(weights, from, to);
      List<Integer> filled = new ArrayList<>();
      for (int i = 0; i < rows.length; i++) {
        if (!isZero(rows[i], from, to)) {
          filled.add(i);
          parts[i] = Arrays.copyOfRange(rows[i], from, to);
          double[] weighted = Vectors.times(factors, parts[i]);
          for (int k : filled) {
            gram[i][k] += Vectors.dot(parts[k], weighted);
            gram[k][i] = gram[i][k];
          }
        }
      }
    }
    return gram;
  }

  private static boolean isZero(double[] row, int from, int to) {
    int j = from;
    while (j < to && row[j] == 0) {
      j++;
    }
    return j == to;
  }

  public static double[][] of(int rows, IntFunction<double[]> row) {
    double[][] matrix = new double[rows][];
    Arrays.setAll(matrix, row);
    return matrix;
  }

  public static double[][] identity(int size) {
    return of(size, i -> Vectors.unit(size, i));
  }

  /** A Bᵀ: the dot products of the rows of one with the rows of the other. */
  public static double[][] dots(double[][] a, double[][] b) {
    return of(a.length, i -> Vectors.times(b, a[i]));
  }

  /** A B, where B has the given number of columns. */
  public static double[][] times(double[][] a, double[][] b, int columns) {
    return of(a.length, i -> Vectors.combine(new double[columns], a[i], b));
  }

  /** Aᵀ, where A has the given number of columns. */
  public static double[][] transposed(double[][] a, int columns) {
    return of(columns, j -> Vectors.of(a.length, i -> a[i][j]));
  }

  /** P A Pᵀ for a symmetric A. Zeros in P cost nothing. */
  public static double[][] congruent(double[][] p, double[][] a) {
    return times(p, transposed(times(p, a, a.length), a.length), p.length);
  }

  /** Adds factor x a bᵀ to the target. */
  public static void addOuter(double[][] target, double factor, double[] a, double[] b) {
    for (int i = 0; i < target.length; i++) {
      Vectors.addTo(target[i], factor * a[i], b);
    }
  }

  /** S A S, for a diagonal S. */
  public static double[][] scaled(double[][] a, double[] scale) {
    return of(a.length, i -> Vectors.times(scale[i], Vectors.times(a[i], scale)));
  }

  /**
   * Splits a space by vectors in it, which may be dependent or zero, and by the axes that are held.
   */
  public static Split split(List<double[]> vectors, boolean[] held) {
    int[] free = IntStream.range(0, held.length).filter(j -> !held[j]).toArray();
    Split inner =
        split(
            vectors.stream().map(vector -> Vectors.of(free.length, k -> vector[free[k]])).toList(),
            free.length);
    double[][] axes = of(free.length, k -> Vectors.unit(held.length, free[k]));
    Stream<double[]> others =
        IntStream.range(0, held.length)
            .filter(j -> held[j])
            .mapToObj(j -> Vectors.unit(held.length, j));
    return new Split(
        Stream.concat(Arrays.stream(times(inner.span, axes, held.length)), others)
            .toArray(double[][]::new),
        times(inner.rest, axes, held.length));
  }

  private static Split split(List<double[]> vectors, int size) {
    List<double[]> units =
        vectors.stream()
            .filter(vector -> Vectors.norm(vector) > Double.MIN_NORMAL)
            .map(vector -> Vectors.times(1 / Vectors.norm(vector), vector))
            .toList();
    if (units.isEmpty()) {
      return new Split(new double[0][], identity(size));
    }
    DMatrixRMaj columns = new DMatrixRMaj(size, units.size());
    for (int k = 0; k < units.size(); k++) {
      for (int j = 0; j < size; j++) {
        columns.set(j, k, units.get(k)[j]);
      }
    }
    QRColPivDecompositionHouseholderColumn_DDRM qr =
        new QRColPivDecompositionHouseholderColumn_DDRM();
    qr.setSingularThreshold(RANK_TOLERANCE);
    qr.decompose(columns);
    DMatrixRMaj q = qr.getQ(null, false);
    double[][] basis = of(size, k -> Vectors.of(size, j -> q.get(j, k)));
    return new Split(
        Arrays.copyOf(basis, qr.getRank()), Arrays.copyOfRange(basis, qr.getRank(), size));
  }
}
