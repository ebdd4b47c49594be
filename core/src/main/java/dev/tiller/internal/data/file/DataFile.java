package dev.tiller.internal.data.file;

import java.io.Serializable;
import java.util.Map;

/**
 * One file of a table.
 *
 * @param keys the columns that its partition folders give it, such as day=2026-01-05
 */
public record DataFile(String location, long size, Map<String, String> keys)
    implements Serializable {}
