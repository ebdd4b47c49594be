package dev.tiller.spark;

import com.esotericsoftware.kryo.Kryo;
import dev.tiller.internal.block.Block;
import dev.tiller.internal.block.SparseRows;
import dev.tiller.internal.data.load.LevelBlock;
import dev.tiller.spark.internal.engine.SizedBlock;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.serializer.KryoRegistrator;

/**
 * Registers the classes that Tiller caches. Name it in {@code spark.kryo.registrator} if your
 * session sets {@code spark.kryo.registrationRequired}; otherwise any serialiser works as it is.
 */
public final class TillerKryoRegistrator implements KryoRegistrator {
  /** Spark's own job that finds a Parquet schema sends these, and does not register them all. */
  private static final List<String> SCHEMA_TYPES =
      Stream.concat(
              Stream.of(
                      "ArrayType",
                      "BinaryType$",
                      "BooleanType$",
                      "ByteType$",
                      "DateType$",
                      "DecimalType",
                      "DoubleType$",
                      "FloatType$",
                      "IntegerType$",
                      "LongType$",
                      "MapType",
                      "Metadata",
                      "NullType$",
                      "ShortType$",
                      "StringType$",
                      "TimestampNTZType$",
                      "TimestampType$")
                  .map("org.apache.spark.sql.types."::concat),
              Stream.of("org.apache.spark.ml.linalg.VectorUDT"))
          .toList();

  /** Spark calls this constructor. */
  public TillerKryoRegistrator() {}

  @Override
  public void registerClasses(Kryo kryo) {
    for (Class<?> type :
        List.of(
            SizedBlock.class,
            LevelBlock.class,
            Block.class,
            SparseRows.class,
            SparseRows[].class,
            String[][].class,
            String[].class,
            double[].class,
            long[].class,
            int[].class,
            byte[].class)) {
      kryo.register(type);
    }
    for (String type : SCHEMA_TYPES) {
      try {
        kryo.register(Class.forName(type, false, kryo.getClassLoader()));
      } catch (ClassNotFoundException otherVersion) {
        // A type that this Spark lacks cannot be in a schema.
      }
    }
  }
}
