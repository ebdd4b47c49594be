package dev.tiller.spark.internal.engine;

import java.util.Iterator;
import scala.collection.JavaConverters;

/** Gives Scala a Java iterator, through the one converter that Scala 2.12 and 2.13 both have. */
final class ScalaIterator {
  private ScalaIterator() {}

  @SuppressWarnings("deprecation")
  static <T> scala.collection.Iterator<T> of(Iterator<T> elements) {
    return JavaConverters.asScalaIterator(elements);
  }
}
