package dev.tiller.benchmarks;

import dev.tiller.internal.random.Hash;
import dev.tiller.internal.random.Stream64;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Writes the seeded, synthetic tables: a label from a logistic model, and a vector of features. */
public final class SyntheticTables {
  static final int COLUMNS = 50;
  private static final int WORDS_PER_ROW = 38;
  private static final int TOPICS = 20;

  private SyntheticTables() {}

  /**
   * Takes the kind (tall, split, text, wide, topics or million), the number of rows, and the
   * folder.
   */
  public static void main(String[] arguments) {
    String kind = arguments[0];
    SparkSession spark = SparkSession.builder().getOrCreate();
    StructType schema =
        new StructType()
            .add("label", "double", false)
            .add("features", SQLDataTypes.VectorType(), false);
    MapFunction<Long, Row> row =
        id ->
            switch (kind) {
              case "wide" -> words(id, 200_000);
              case "topics" -> counts(id, 200_000);
              case "million" -> words(id, 1_000_000);
              default -> measurements(id);
            };
    Dataset<Row> table =
        spark
            .range(0, Long.parseLong(arguments[1]), 1, kind.equals("split") ? 1000 : 8)
            .map(row, Encoders.row(schema));
    if (kind.equals("text")) {
      MapFunction<Row, String> line =
          cells ->
              cells.getDouble(0)
                  + Arrays.stream(cells.<Vector>getAs(1).toArray())
                      .mapToObj(cell -> "," + (float) cell)
                      .collect(Collectors.joining());
      table.map(line, Encoders.STRING()).write().mode("overwrite").text(arguments[2]);
    } else {
      table.write().mode("overwrite").parquet(arguments[2]);
    }
    spark.stop();
  }

  /**
   * Neighbouring columns correlate by 0.5, means are one to three spreads, and scales run from 0.1
   * to 100.
   */
  private static Row measurements(long id) {
    Stream64 random = new Stream64(id);
    double[] features = new double[COLUMNS];
    double latent = random.nextNormal();
    double score = -0.5;
    for (int j = 0; j < COLUMNS; j++) {
      latent = 0.5 * latent + Math.sqrt(0.75) * random.nextNormal();
      features[j] = 0.1 * Math.pow(1000, j / (COLUMNS - 1.0)) * (latent + 1 + j % 3);
      score += 0.25 * coefficient(j) * latent;
    }
    return RowFactory.create(label(random, score), Vectors.dense(features));
  }

  /** A word's frequency falls as one over its rank, as in natural text. */
  private static int word(Stream64 random, int vocabulary) {
    return (int) Math.pow(vocabulary + 1, random.nextDouble()) - 1;
  }

  private static Row words(long id, int vocabulary) {
    Stream64 random = new Stream64(id);
    int[] words =
        IntStream.range(0, WORDS_PER_ROW)
            .map(k -> word(random, vocabulary))
            .sorted()
            .distinct()
            .toArray();
    double[] ones = new double[words.length];
    Arrays.fill(ones, 1);
    return RowFactory.create(
        label(random, 0.4 * Arrays.stream(words).mapToDouble(SyntheticTables::coefficient).sum()),
        Vectors.sparse(vocabulary, words, ones));
  }

  /** Counts in documents of uneven length, half of whose words belong to the document's topic. */
  private static Row counts(long id, int vocabulary) {
    Stream64 random = new Stream64(id);
    int topic = (int) (TOPICS * random.nextDouble());
    double length = 5 + 30 * Math.exp(0.7 * random.nextNormal());
    SortedMap<Integer, Double> counts = new TreeMap<>();
    double score = -3;
    for (int k = 0; k < length; k++) {
      int word = word(random, vocabulary);
      word += k % 2 == 0 && word >= TOPICS ? topic - word % TOPICS : 0;
      counts.merge(word, 1.0, Double::sum);
      score += 0.4 * coefficient(word);
    }
    return RowFactory.create(
        label(random, score),
        Vectors.sparse(
            vocabulary,
            counts.keySet().stream().mapToInt(word -> word).toArray(),
            counts.values().stream().mapToDouble(count -> count).toArray()));
  }

  /** Uniform, with variance one. */
  private static double coefficient(int feature) {
    return Math.sqrt(3) * Hash.of(-1, feature) / 0x1p63;
  }

  private static double label(Stream64 random, double score) {
    return random.nextDouble() < 1 / (1 + Math.exp(-score)) ? 1 : 0;
  }
}
