package dev.tiller.spark.internal.data;

import dev.tiller.internal.block.SparseBuilder;
import dev.tiller.internal.data.load.Complaints;
import dev.tiller.internal.data.load.RawRows;
import dev.tiller.internal.data.load.RowReader;
import dev.tiller.internal.data.plan.Slot;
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

  /** A vector as Spark holds it; {@code indices} is null if it is dense. */
  record Entries(int size, @Nullable ArrayData indices, ArrayData values) {}

  /** The vector in a cell that is not null. */
  Entries entries(InternalRow source) {
    if (shape == Shape.ARRAY) {
      ArrayData values = source.getArray(ordinal);
      return new Entries(values.numElements(), null, values);
    }
    InternalRow vector = source.getStruct(ordinal, VECTOR_FIELDS.size());
    ArrayData values = vector.getArray(VALUES);
    return vector.getByte(0) == 1
        ? new Entries(values.numElements(), null, values)
        : new Entries(vector.getInt(SIZE), vector.getArray(INDICES), values);
  }

  /** Copies this column's cell of a row into a slot. */
  void copy(InternalRow source, Slot slot, RawRows batch, int row, RowReader reader) {
    boolean absent = source.isNullAt(ordinal);
    if (slot.form() == Slot.Form.TEXT || !scalar.isNumeric()) {
      batch.putText(slot, row, absent ? null : scalar.text(source, ordinal), reader);
    } else if (absent) {
      batch.omit(slot, row);
    } else if (shape == Shape.SCALAR) {
      batch.dense()[slot.index() * batch.capacity() + row] = scalar.number(source, ordinal);
    } else {
      Entries entries = entries(source);
      if (entries.size() != slot.width()) {
        batch.reject(slot, row, Complaints.wrongLength(slot, entries.size()));
      } else if (!isOrdered(entries)) {
        batch.reject(slot, row, Complaints.disordered(slot));
      } else if (slot.form() == Slot.Form.SPARSE) {
        copySparse(entries, batch.sparse(slot));
      } else {
        copyDense(entries, batch.dense(), slot.index() * batch.capacity() + row, batch.capacity());
      }
    }
  }

  /** MLlib checks this when it makes a vector, but other programs write such files too. */
  private static boolean isOrdered(Entries entries) {
    ArrayData indices = entries.indices();
    if (indices == null) {
      return true;
    }
    int previous = -1;
    for (int i = 0; i < indices.numElements(); i++) {
      int index = indices.getInt(i);
      if (index <= previous) {
        return false;
      }
      previous = index;
    }
    return previous < entries.size() && indices.numElements() == entries.values().numElements();
  }

  private void copyDense(Entries entries, double[] into, int offset, int stride) {
    ArrayData indices = entries.indices();
    ArrayData values = entries.values();
    for (int i = 0; indices != null && i < entries.size(); i++) {
      into[offset + i * stride] = 0;
    }
    for (int i = 0, count = values.numElements(); i < count; i++) {
      into[offset + (indices == null ? i : indices.getInt(i)) * stride] = component(values, i);
    }
  }

  private void copySparse(Entries entries, SparseBuilder into) {
    ArrayData indices = entries.indices();
    ArrayData values = entries.values();
    for (int i = 0, count = values.numElements(); i < count; i++) {
      double value = component(values, i);
      if (value != 0) {
        into.add(indices == null ? i : indices.getInt(i), value);
      }
    }
    into.endRow();
  }

  private double component(ArrayData values, int at) {
    return values.isNullAt(at) ? Double.NaN : scalar.number(values, at);
  }
}
