package dev.tiller.internal.data;

import dev.tiller.internal.block.Layout;
import dev.tiller.internal.engine.Engine;

/** A loaded table: where its blocks keep each column, the engine that holds them, and its facts. */
public record Table(Layout layout, Engine engine, DataSummary summary) {}
