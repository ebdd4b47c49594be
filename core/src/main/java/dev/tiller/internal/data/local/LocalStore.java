package dev.tiller.internal.data.local;

import dev.tiller.api.BadInputException;
import dev.tiller.internal.data.LoadListener;
import dev.tiller.internal.data.load.Codes;
import dev.tiller.internal.data.load.FirstFault;
import dev.tiller.internal.data.load.LevelBlock;
import dev.tiller.internal.data.load.PartitionLoader;
import dev.tiller.internal.data.load.RowReader;
import dev.tiller.internal.data.load.Store;
import dev.tiller.internal.data.load.Tally;
import dev.tiller.internal.data.plan.Projection;
import dev.tiller.internal.data.text.Stretch;
import dev.tiller.internal.data.text.Survey;
import dev.tiller.internal.engine.Crew;
import dev.tiller.internal.engine.Engine;
import dev.tiller.internal.engine.Shelf;
import dev.tiller.internal.engine.ThreadEngine;
import dev.tiller.internal.input.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Reads partitions on this JVM's cores, and keeps their blocks on the heap. */
final class LocalStore<I> implements Store<I> {
  /** The share of the heap that blocks may take; the solver and the collector need the rest. */
  private static final double HEAP_SHARE = 0.7;

  /** Gives the pieces of each partition of an input. */
  @FunctionalInterface
  interface Divider<I> {
    List<List<Supplier<RowReader>>> divide(I input, Projection projection, Survey.Counter counter);
  }

  private final Divider<I> divider;
  private final LoadListener listener;
  private final Crew crew = Crew.ofAllCores();
  private final AtomicLong bytes = new AtomicLong();
  private final List<List<LevelBlock>> blocks = new ArrayList<>();
  private int finished;

  LocalStore(Divider<I> divider, LoadListener listener) {
    this.divider = divider;
    this.listener = listener;
  }

  @Override
  public Tally fill(I input, Projection projection) {
    List<List<Supplier<RowReader>>> partitions = divider.divide(input, projection, this::count);
    Tally total = new Tally(projection);
    FirstFault fault = new FirstFault();
    partitions.forEach(partition -> blocks.add(new ArrayList<>()));
    crew.run(
        partitions.size(),
        false,
        this::cancelled,
        items -> {
          for (int number = items.take();
              number >= 0 && !fault.precedes(number);
              number = items.take()) {
            try (PartitionLoader loader =
                new PartitionLoader(projection, number, partitions.get(number), items::abandoned)) {
              drain(loader, blocks.get(number), projection);
              finish(total, loader.tally(), partitions.size());
            } catch (BadInputException e) {
              fault.record(number, e);
            }
          }
        });
    fault.throwIfAny();
    return total;
  }

  private void drain(PartitionLoader loader, List<LevelBlock> into, Projection projection) {
    long most = (long) (HEAP_SHARE * Runtime.getRuntime().maxMemory());
    for (LevelBlock block = loader.next(); block != null; block = loader.next()) {
      into.add(block);
      if (bytes.addAndGet(block.heapBytes()) > most) {
        throw Place.of(projection.origin())
            .error(
                "the used columns need more than "
                    + (most >> 20)
                    + " MB, which is all that this JVM can spare. Give it a larger heap, or run on"
                    + " Spark, which spills to disk: --master 'local[*]'.");
      }
    }
  }

  private synchronized void finish(Tally total, Tally part, int partitions) {
    total.add(part);
    listener.progress((double) ++finished / partitions);
  }

  private synchronized boolean cancelled() {
    return listener.cancelled();
  }

  private List<Stretch.Count> count(List<Stretch> stretches) {
    Stretch.Count[] counts = new Stretch.Count[stretches.size()];
    crew.run(
        counts.length,
        false,
        this::cancelled,
        items -> {
          for (int item = items.take(); item >= 0; item = items.take()) {
            counts[item] = stretches.get(item).count(items::abandoned);
          }
        });
    return List.of(counts);
  }

  @Override
  public Engine engine(Codes codes) {
    Shelf.Builder shelf = new Shelf.Builder();
    for (List<LevelBlock> partition : blocks) {
      for (LevelBlock block : partition) {
        shelf.add(block.level(), block.block(() -> codes));
      }
    }
    return new ThreadEngine(shelf.build(), crew);
  }

  @Override
  public synchronized void discard() {
    blocks.clear();
    bytes.set(0);
    finished = 0;
    crew.close();
  }
}
