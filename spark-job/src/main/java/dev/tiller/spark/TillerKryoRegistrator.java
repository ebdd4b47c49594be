package dev.tiller.spark;

import com.esotericsoftware.kryo.Kryo;
import dev.tiller.internal.block.Block;
import dev.tiller.internal.block.SparseRows;
import dev.tiller.internal.data.load.LevelBlock;
import java.util.List;
import org.apache.spark.serializer.KryoRegistrator;

/**
 * Registers the classes that Tiller caches. Name it in {@code spark.kryo.registrator} if your
 * session sets {@code spark.kryo.registrationRequired}; otherwise any serialiser works as it is.
 */
public final class TillerKryoRegistrator implements KryoRegistrator {
  /** Spark calls this constructor. */
  public TillerKryoRegistrator() {}

  @Override
  public void registerClasses(Kryo kryo) {
    for (Class<?> type :
        List.of(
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
  }
}
