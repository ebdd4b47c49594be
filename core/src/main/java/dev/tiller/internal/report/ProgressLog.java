package dev.tiller.internal.report;

import dev.tiller.api.Progress;
import java.io.PrintStream;
import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * Shows a run as it goes: a line for each iteration, and between them the stage with its elapsed
 * time, redrawn in place on a terminal and as an occasional plain line in a log.
 */
public final class ProgressLog implements Observer, AutoCloseable {
  /** Past this many iterations, a line a second says as much and keeps a log small. */
  private static final int EVERY_LINE = 200;

  private static final int LINES_UNDER_HEAD = 40;
  private static final long TICK_MILLIS = 200;
  private static final double TERMINAL_SILENCE_SECONDS = 0.5;
  private static final double LOG_SILENCE_SECONDS = 10;
  private static final String ERASE_LINE = "\r\033[K";
  private static final List<String> HEAD =
      List.of("iter", "samples", "objective", "violation", "stationarity", "penalty", "elapsed");
  private static final List<Integer> WIDTHS = List.of(5, 12, 17, 10, 13, 9, 10);

  private final PrintStream out;
  private final boolean terminal;
  private final DoubleSupplier clock;
  private final Thread ticker = new Thread(this::tickUntilClosed, "tiller-progress");
  private String stage = "";
  private double done = Double.NaN;
  private double lastLine;
  private int lines;
  private boolean drawn;

  /** A log that moves only when told to; the clock gives the seconds since the start. */
  ProgressLog(PrintStream out, boolean terminal, DoubleSupplier clock) {
    this.out = out;
    this.terminal = terminal;
    this.clock = clock;
  }

  /** Starts the clock, and the thread that shows it. */
  public static ProgressLog start(PrintStream out, boolean terminal) {
    long start = System.nanoTime();
    ProgressLog log = new ProgressLog(out, terminal, () -> (System.nanoTime() - start) / 1e9);
    log.ticker.setDaemon(true);
    log.ticker.start();
    return log;
  }

  @Override
  public synchronized void stage(String words) {
    stage = words;
    done = Double.NaN;
  }

  @Override
  public synchronized void share(double done) {
    this.done = done;
  }

  @Override
  public synchronized void progress(Progress progress) {
    double now = clock.getAsDouble();
    if (lines >= EVERY_LINE && now - lastLine < 1) {
      return;
    }
    if (lines++ % LINES_UNDER_HEAD == 0) {
      line(row(HEAD));
    }
    line(
        row(
            List.of(
                Integer.toString(progress.iteration()),
                Figures.count(progress.samples()),
                Figures.digits(progress.objective(), 9),
                Figures.digits(progress.violation(), 2),
                Figures.digits(progress.stationarity(), 2),
                Figures.digits(progress.penalty(), 2),
                Figures.seconds(now))));
  }

  @Override
  public synchronized void note(String sentence) {
    line(Figures.printable(sentence));
  }

  synchronized void tick() {
    double now = clock.getAsDouble();
    if (stage.isEmpty()
        || now - lastLine < (terminal ? TERMINAL_SILENCE_SECONDS : LOG_SILENCE_SECONDS)) {
      return;
    }
    String share = Double.isNaN(done) ? "" : " " + (int) (100 * done) + "%,";
    String status = stage + ":" + share + " " + (long) now + " s elapsed";
    if (terminal) {
      out.print(ERASE_LINE + status);
      out.flush();
      drawn = true;
    } else {
      line(status);
    }
  }

  /** Leaves the screen ready for what follows. A second call does nothing. */
  @Override
  public synchronized void close() {
    stage = "";
    ticker.interrupt();
    erase();
    if (lines > 0) {
      out.println();
      lines = 0;
    }
  }

  private void tickUntilClosed() {
    try {
      while (true) {
        Thread.sleep(TICK_MILLIS);
        tick();
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    } catch (OutOfMemoryError full) {
      // The run meets the same fault, and reports it with its remedy.
    }
  }

  private static String row(List<String> cells) {
    StringBuilder row = new StringBuilder();
    for (int c = 0; c < cells.size(); c++) {
      row.append(" ".repeat(Math.max(1, WIDTHS.get(c) - cells.get(c).length())))
          .append(cells.get(c));
    }
    return row.toString();
  }

  private void line(String text) {
    erase();
    out.println(text);
    lastLine = clock.getAsDouble();
  }

  private void erase() {
    if (drawn) {
      out.print(ERASE_LINE);
      out.flush();
      drawn = false;
    }
  }
}
