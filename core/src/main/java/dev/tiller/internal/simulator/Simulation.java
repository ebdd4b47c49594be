package dev.tiller.internal.simulator;

import static java.util.Objects.requireNonNull;

import dev.tiller.api.SampleFunction;
import dev.tiller.api.Values;
import dev.tiller.internal.block.Block;
import dev.tiller.internal.block.Layout;
import dev.tiller.internal.engine.Job;
import dev.tiller.internal.engine.Stopped;
import dev.tiller.internal.linalg.Matrices;
import dev.tiller.internal.model.Model;
import dev.tiller.internal.outcome.Shape;
import dev.tiller.internal.problem.ProblemSpec;
import dev.tiller.internal.random.Draw;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A simulated objective, in a form that can be sent to the workers. */
public final class Simulation implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Guesses at one call's nanoseconds, high enough that few calls are spread over the workers. */
  private static final double COMMAND_COST = 1e6;

  private static final double CODE_COST = 2e4;

  /** The stop signals of the solves whose driver is in this JVM. */
  private static final Map<String, BooleanSupplier> SIGNALS = new ConcurrentHashMap<>();

  /** A solve that began in this JVM and has no signal has ended. */
  private static final String THIS_JVM = UUID.randomUUID().toString();

  /** How to start a command. */
  record Command(List<String> words, String folder, double timeoutSeconds)
      implements Serializable {}

  /** What requests are made from. */
  record Inputs(
      List<Shape> variables, List<Shape> sample, Layout layout, Map<String, Draw> draws, long seed)
      implements Serializable {}

  private final String run = UUID.randomUUID().toString();
  private final String driver = THIS_JVM;
  private final Inputs inputs;
  private final @Nullable Command command;
  private final @Nullable SampleFunction function;
  private final boolean gradients;

  private Simulation(Model model) {
    ProblemSpec spec = model.spec();
    inputs =
        new Inputs(
            model.variables(),
            sampleShapes(model),
            model.layout(),
            model.draws(),
            spec.solver().seed());
    command =
        spec.goal() instanceof ProblemSpec.CommandGoal goal
            ? new Command(goal.command(), goal.folder(), goal.timeoutSeconds())
            : null;
    function = spec.goal() instanceof ProblemSpec.CodeGoal goal ? goal.function() : null;
    gradients = !spec.solver().valuesOnly();
  }

  /** Prepares a model's simulator. Processes start when they are first needed. */
  public static Simulation start(Model model, BooleanSupplier mustStop) {
    Simulation simulation = new Simulation(model);
    SIGNALS.put(simulation.run, mustStop);
    return simulation;
  }

  private static List<Shape> sampleShapes(Model model) {
    List<Shape> shapes = new ArrayList<>();
    int offset = 0;
    for (Map.Entry<String, Layout.Field> field :
        new TreeMap<>(model.layout().fields()).entrySet()) {
      if (!model.draws().containsKey(field.getKey())) {
        shapes.add(
            new Shape(
                field.getKey(),
                offset,
                field.getValue().width(),
                field.getValue().vector(),
                List.of()));
        offset += field.getValue().width();
      }
    }
    for (Map.Entry<String, ProblemSpec.Draw> draw : model.spec().random().entrySet()) {
      shapes.add(
          new Shape(
              draw.getKey(), offset, draw.getValue().size(), draw.getValue().vector(), List.of()));
      offset += draw.getValue().size();
    }
    return shapes;
  }

  /** Whether the simulator supplies gradients. */
  public boolean gradients() {
    return gradients;
  }

  /** About how many nanoseconds a call takes. */
  public double cost() {
    return command == null ? CODE_COST : COMMAND_COST;
  }

  /** Makes the requests of one thread. */
  public Requests requests() {
    return new Requests(inputs);
  }

  /** Takes a simulator for one thread, until it is closed. */
  public Simulator open() {
    BooleanSupplier mustStop =
        () ->
            Thread.currentThread().isInterrupted()
                || SIGNALS.getOrDefault(run, () -> driver.equals(THIS_JVM)).getAsBoolean();
    if (command != null) {
      return new CommandSimulator(
          run, command, new Protocol(inputs.variables(), inputs.sample()), mustStop);
    }
    SampleFunction code = requireNonNull(function);
    return (requests, wanted) ->
        Matrices.of(requests.size(), i -> call(code, requests.get(i), wanted, mustStop));
  }

  private double[] call(
      SampleFunction code, Request request, boolean wanted, BooleanSupplier mustStop) {
    if (mustStop.getAsBoolean()) {
      throw new Stopped();
    }
    Values x = Named.values(inputs.variables(), request.x());
    Values sample = Named.values(inputs.sample(), request.sample());
    return Named.call(
        "the objective",
        () -> {
          double[] reply = new double[wanted ? 1 + request.x().length : 1];
          reply[0] = code.value(x, sample, request.seed());
          if (wanted) {
            double[] gradient =
                Named.flat(inputs.variables(), code.gradient(x, sample, request.seed()));
            System.arraycopy(gradient, 0, reply, 1, gradient.length);
          }
          return reply;
        });
  }

  /** Ends the processes in this JVM, and has the job run that ends those on the workers. */
  public void end(Consumer<Job> workers) {
    SIGNALS.remove(run);
    if (command != null) {
      ProcessPool.end(run);
      workers.accept(new Farewell(run));
    }
  }

  private record Farewell(String run) implements Job {
    @Override
    public int length() {
      return 1;
    }

    @Override
    public double cost() {
      return COMMAND_COST;
    }

    @Override
    public boolean runsUserCode() {
      return true;
    }

    @Override
    public Accumulator open() {
      ProcessPool.end(run);
      return new Accumulator() {
        @Override
        public void add(Block block, long serial) {
          // Opening the job has done its work.
        }

        @Override
        public double[] drain() {
          return new double[1];
        }
      };
    }
  }
}
