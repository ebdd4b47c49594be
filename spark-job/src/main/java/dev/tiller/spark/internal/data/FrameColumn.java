package dev.tiller.spark.internal.data;

import dev.tiller.internal.data.load.VectorCell;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.UserDefinedType;
import org.jspecify.annotations.Nullable;

/**
 * A column of Spark's rows: simple cells, arrays of numbers, or ML vectors.
 *
 * @param ordinal its place in the rows
 * @param scalar the type of its cells, or of their components
 */
record FrameColumn(int ordinal, Shape shape, Scalar scalar) implements Serializable {
  enum Shape {
    SCALAR,
    ARRAY,
    ML_VECTOR
  }

  /** How MLlib stores a vector. A dense one has the type one, and only values. */
  private static final List<String> VECTOR_FIELDS = List.of("type", "size", "indices", "values");

  private static final String VECTOR_TYPE =
      "struct<type:tinyint,size:int,indices:array<int>,values:array<double>>";
  private static final int SIZE = VECTOR_FIELDS.indexOf("size");
  private static final int INDICES = VECTOR_FIELDS.indexOf("indices");
  private static final int VALUES = VECTOR_FIELDS.indexOf("values");

  /** The column of a type, or null if Tiller cannot use that type. */
  static @Nullable FrameColumn of(int ordinal, DataType type) {
    DataType stored = type instanceof UserDefinedType<?> defined ? defined.sqlType() : type;
    if (stored instanceof StructType struct && struct.catalogString().equals(VECTOR_TYPE)) {
      return new FrameColumn(ordinal, Shape.ML_VECTOR, new Scalar(Scalar.Kind.DOUBLE, 0, 0));
    }
    if (stored instanceof ArrayType array) {
      Scalar element = Scalar.of(array.elementType());
      return element == null || !element.isNumeric()
          ? null
          : new FrameColumn(ordinal, Shape.ARRAY, element);
    }
    Scalar scalar = Scalar.of(stored);
    return scalar == null ? null : new FrameColumn(ordinal, Shape.SCALAR, scalar);
  }

  /** Reads the vector in a cell that is not null. */
  void read(InternalRow source, VectorCell cell) {
    if (shape == Shape.ARRAY) {
      readValues(source.getArray(ordinal), cell);
      return;
    }
    InternalRow vector = source.getStruct(ordinal, VECTOR_FIELDS.size());
    readValues(vector.getArray(VALUES), cell);
    if (vector.getByte(0) == 0) {
      ArrayData stored = vector.getArray(INDICES);
      int[] indices = cell.sparse(vector.getInt(SIZE), stored.numElements());
      for (int i = 0, count = stored.numElements(); i < count; i++) {
        indices[i] = stored.getInt(i);
      }
    }
  }

  private void readValues(ArrayData stored, VectorCell cell) {
    int count = stored.numElements();
    double[] values = cell.dense(count);
    for (int i = 0; i < count; i++) {
      values[i] = stored.isNullAt(i) ? Double.NaN : scalar.number(stored, i);
    }
  }
}
