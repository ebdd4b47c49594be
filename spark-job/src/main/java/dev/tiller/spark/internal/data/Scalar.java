package dev.tiller.spark.internal.data;

import dev.tiller.internal.data.cell.Shown;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.ByteType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.ShortType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.jspecify.annotations.Nullable;

/** One of Spark's simple types, and how to read a cell of it that is not null, with no boxing. */
record Scalar(Kind kind, int precision, int scale) implements Serializable {
  enum Kind {
    DOUBLE,
    FLOAT,
    LONG,
    INT,
    SHORT,
    BYTE,
    BOOLEAN,
    DECIMAL,
    STRING,
    DATE
  }

  private static final Map<Class<?>, Kind> KINDS =
      Map.of(
          DoubleType.class, Kind.DOUBLE,
          FloatType.class, Kind.FLOAT,
          LongType.class, Kind.LONG,
          IntegerType.class, Kind.INT,
          ShortType.class, Kind.SHORT,
          ByteType.class, Kind.BYTE,
          BooleanType.class, Kind.BOOLEAN,
          StringType.class, Kind.STRING,
          NullType.class, Kind.STRING,
          DateType.class, Kind.DATE);

  /** The reader of a type, or null if it is not a simple one. */
  static @Nullable Scalar of(DataType type) {
    if (type instanceof DecimalType decimal) {
      return new Scalar(Kind.DECIMAL, decimal.precision(), decimal.scale());
    }
    for (Map.Entry<Class<?>, Kind> known : KINDS.entrySet()) {
      if (known.getKey().isInstance(type)) {
        return new Scalar(known.getValue(), 0, 0);
      }
    }
    return null;
  }

  boolean isNumeric() {
    return kind != Kind.STRING && kind != Kind.DATE;
  }

  /** A numeric cell of a row or of an array. */
  double number(SpecializedGetters cells, int at) {
    if (kind == Kind.DOUBLE) {
      return cells.getDouble(at);
    }
    return switch (kind) {
      case FLOAT -> cells.getFloat(at);
      case LONG -> (double) cells.getLong(at);
      case INT -> cells.getInt(at);
      case SHORT -> cells.getShort(at);
      case BYTE -> cells.getByte(at);
      case BOOLEAN -> cells.getBoolean(at) ? 1 : 0;
      default -> cells.getDecimal(at, precision, scale).toDouble();
    };
  }

  /** Any cell as it would stand in a text file. */
  String text(SpecializedGetters cells, int at) {
    return switch (kind) {
      case STRING -> cells.getUTF8String(at).toString();
      case DATE -> LocalDate.ofEpochDay(cells.getInt(at)).toString();
      case BOOLEAN -> Boolean.toString(cells.getBoolean(at));
      case LONG -> Long.toString(cells.getLong(at));
      case FLOAT -> Shown.number(cells.getFloat(at));
      case DECIMAL ->
          cells
              .getDecimal(at, precision, scale)
              .toJavaBigDecimal()
              .stripTrailingZeros()
              .toPlainString();
      default -> Shown.number(number(cells, at));
    };
  }

  /** Whether {@link #copy} can read a column of this type. */
  boolean copiesInBulk() {
    return kind == Kind.DOUBLE || kind == Kind.FLOAT || kind == Kind.LONG || kind == Kind.INT;
  }

  /** Copies a run of a column's cells, with NaN for null. */
  void copy(ColumnVector column, int from, int count, double[] into, int offset) {
    if (kind == Kind.DOUBLE && !column.hasNull()) {
      for (int i = 0; i < count; i++) {
        into[offset + i] = column.getDouble(from + i);
      }
      return;
    }
    for (int i = 0; i < count; i++) {
      into[offset + i] = column.isNullAt(from + i) ? Double.NaN : cell(column, from + i);
    }
  }

  private double cell(ColumnVector column, int row) {
    return switch (kind) {
      case FLOAT -> column.getFloat(row);
      case LONG -> (double) column.getLong(row);
      case INT -> column.getInt(row);
      default -> column.getDouble(row);
    };
  }
}
