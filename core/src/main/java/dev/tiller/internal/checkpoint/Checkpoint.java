package dev.tiller.internal.checkpoint;

import dev.tiller.internal.outcome.Snapshot;
import dev.tiller.internal.report.Trace;
import java.util.List;

/** A run between two iterations: whose it is, how it came here, and the solver's whole state. */
public record Checkpoint(Identity identity, List<Trace.Step> trace, Snapshot state) {}
