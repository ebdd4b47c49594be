package dev.tiller.internal.data.plan;

import java.io.Serializable;

/**
 * One column of the input that a reader must deliver, and where it must put it.
 *
 * @param id the slot's place among the projection's slots
 * @param column the column's place in the schema
 * @param index the first dense column, the sparse matrix or the text column that receives it
 * @param width a vector's components, or zero if they are not known yet; one for the rest
 */
public record Slot(int id, String name, int column, Form form, int index, int width)
    implements Serializable {
  /** How the column is delivered. */
  public enum Form {
    NUMBER,
    TEXT,
    DENSE,
    SPARSE
  }
}
