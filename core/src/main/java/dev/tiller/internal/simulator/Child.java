package dev.tiller.internal.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tiller.internal.engine.OracleFailure;
import dev.tiller.internal.engine.Stopped;
import java.io.File;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A simulator's process, with a thread on each of its streams so that none can block the caller.
 */
final class Child {
  private static final int KEPT_ERROR_CHARACTERS = 1500;

  /** Far above any gradient; output with no line ends is cut here, and then refused as rubbish. */
  private static final int LONGEST_LINE = 1 << 25;

  private static final int WAITING_LINES = 8192;
  private static final long GRACE_MILLISECONDS = 500;

  private static final long LOOK_NANOSECONDS = 500_000_000;

  final String run;
  private final Process process;
  private final Writer input;
  private final ExecutorService writer = Executors.newSingleThreadExecutor(Child::daemon);
  private final BlockingQueue<String> lines = new LinkedBlockingQueue<>(WAITING_LINES);
  private final StringBuilder errors = new StringBuilder();
  private final Set<ProcessHandle> descendants = ConcurrentHashMap.newKeySet();
  private volatile long lastLook = System.nanoTime();
  private final Thread outputReader;
  private final Thread errorReader;

  Child(String run, Simulation.Command command) {
    this.run = run;
    Path folder = folder(command);
    List<String> words = new ArrayList<>(command.words());
    try {
      if (Files.isRegularFile(folder.resolve(words.get(0)))
          && Files.isExecutable(folder.resolve(words.get(0)))) {
        words.set(0, folder.resolve(words.get(0)).toString());
      }
      process = new ProcessBuilder(words).directory(folder.toFile()).start();
    } catch (IOException | IllegalArgumentException fault) {
      throw new OracleFailure(
          "The simulator '"
              + String.join(" ", command.words())
              + "' cannot be started: "
              + fault.getMessage()
              + ".");
    }
    input = process.outputWriter(UTF_8);
    outputReader = daemon(this::readOutput);
    errorReader = daemon(this::readErrors);
    outputReader.start();
    errorReader.start();
  }

  /**
   * The problem's folder, that of the files which Spark sent, or the working one: whichever has the
   * script.
   */
  private static Path folder(Simulation.Command command) {
    List<File> folders =
        Stream.of(command.folder(), System.getProperty("tiller.files", "."), ".")
            .map(File::new)
            .filter(File::isDirectory)
            .toList();
    return folders.stream()
        .filter(
            folder -> command.words().stream().anyMatch(word -> new File(folder, word).isFile()))
        .findFirst()
        .orElse(folders.get(0))
        .toPath()
        .toAbsolutePath();
  }

  static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "tiller-simulator");
    thread.setDaemon(true);
    return thread;
  }

  void send(Iterator<String> requests) {
    writer.execute(
        () -> {
          try {
            while (requests.hasNext()) {
              input.write(requests.next());
              input.write('\n');
            }
            input.flush();
          } catch (IOException closed) {
            // The reader sees the process end, and reports it with its standard error.
          }
        });
  }

  private void readOutput() {
    StringBuilder line = new StringBuilder();
    char[] buffer = new char[8192];
    try (Reader reader = process.inputReader(UTF_8)) {
      for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
        for (int i = 0; i < count; i++) {
          line.append(buffer[i]);
          if (buffer[i] == '\n' || line.length() == LONGEST_LINE) {
            offer(line);
          }
        }
      }
      offer(line);
    } catch (IOException | InterruptedException ended) {
      // The process has been ended; this thread's end tells the caller.
    }
  }

  private void offer(StringBuilder line) throws InterruptedException {
    String text = line.toString().strip();
    line.setLength(0);
    if (!text.isEmpty()) {
      lines.put(text);
    }
  }

  private void readErrors() {
    char[] buffer = new char[4096];
    try (Reader reader = process.errorReader(UTF_8)) {
      for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
        synchronized (errors) {
          errors
              .append(buffer, 0, count)
              .delete(0, Math.max(0, errors.length() - KEPT_ERROR_CHARACTERS));
        }
      }
    } catch (IOException ended) {
      // What was read before the process was ended has been kept.
    }
  }

  /** The next line of output, if one comes in time. */
  @Nullable String poll(long milliseconds) {
    // Once the process has died its children cannot be found, so they are noted while it lives.
    if (System.nanoTime() - lastLook > LOOK_NANOSECONDS) {
      noteDescendants();
    }
    try {
      return lines.poll(milliseconds, TimeUnit.MILLISECONDS);
    } catch (InterruptedException cancelled) {
      Thread.currentThread().interrupt();
      throw new Stopped();
    }
  }

  private void noteDescendants() {
    descendants.removeIf(handle -> !handle.isAlive());
    process.descendants().forEach(descendants::add);
    lastLook = System.nanoTime();
  }

  /** Whether no more output can come. */
  boolean ended() {
    return !outputReader.isAlive();
  }

  /** How the process ended, in words. */
  String fate() {
    return waitFor(GRACE_MILLISECONDS)
        ? "exited with code " + process.exitValue()
        : "closed its output";
  }

  /** The end of its standard error. */
  String errors() {
    try {
      errorReader.join(GRACE_MILLISECONDS / 2);
    } catch (InterruptedException cancelled) {
      Thread.currentThread().interrupt();
    }
    synchronized (errors) {
      return errors.toString();
    }
  }

  private boolean waitFor(long milliseconds) {
    // A cancelled thread must still see its process end.
    return process
        .onExit()
        .thenApply(ended -> true)
        .completeOnTimeout(false, milliseconds, TimeUnit.MILLISECONDS)
        .join();
  }

  /** Ends the process and those that it started; if politely, the end of its input comes first. */
  void end(boolean politely) {
    noteDescendants();
    if (politely) {
      try {
        input.close();
        waitFor(GRACE_MILLISECONDS);
      } catch (IOException closed) {
        // It has gone already.
      }
    }
    process.toHandle().destroyForcibly();
    descendants.forEach(ProcessHandle::destroyForcibly);
    waitFor(GRACE_MILLISECONDS);
    process.destroyForcibly();
    writer.shutdownNow();
    outputReader.interrupt();
  }
}
