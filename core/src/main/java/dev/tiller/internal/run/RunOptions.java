package dev.tiller.internal.run;

import dev.tiller.internal.report.Observer;
import dev.tiller.internal.storage.Storage;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * How to run a problem, as opposed to what it is.
 *
 * @param id the run's name in its result; null for one made from the time
 * @param out the folder in {@code storage} for checkpoints and results; null to write nothing
 * @param resume whether to go on from a checkpoint there, which comes before a warm start
 * @param interrupted polled from several threads
 */
public record RunOptions(
    @Nullable String id,
    Storage storage,
    @Nullable String out,
    boolean resume,
    @Nullable WarmStart warmStart,
    Observer observer,
    BooleanSupplier interrupted) {}
