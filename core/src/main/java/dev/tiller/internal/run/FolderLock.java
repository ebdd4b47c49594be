package dev.tiller.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tiller.internal.input.Faults;
import dev.tiller.internal.input.Place;
import dev.tiller.internal.storage.Locations;
import dev.tiller.internal.storage.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Keeps an output folder to one run, on any file system.
 *
 * <p>A run claims the folder by creating {@code .lock.N} for the next N, and shows that it lives by
 * rewriting {@code .lock.N.beat}. A claim is taken over at once if its process on this machine is
 * gone, and otherwise when its beat has stood still for a while; no two clocks are compared. A run
 * that was only paused finds the later claim before it next writes, and gives way.
 */
final class FolderLock implements AutoCloseable {
  private static final Duration BEAT = Duration.ofSeconds(1);

  /** Beats that may be missed, as in a long garbage collection, before a run counts as dead. */
  private static final int PATIENCE = 15;

  private static final int LOOKS_PER_BEAT = 5;
  private static final Pattern CLAIM = Pattern.compile("\\.lock\\.(\\d{1,18})(\\.beat)?");

  private final Storage storage;
  private final String folder;
  private final Duration beat;
  private final String claim;
  private final CountDownLatch released = new CountDownLatch(1);
  private long number;

  private FolderLock(Storage storage, String folder, String runId, Duration beat) {
    this.storage = storage;
    this.folder = folder;
    this.beat = beat;
    this.claim =
        String.join(
            "\n",
            machine(),
            Long.toString(ProcessHandle.current().pid()),
            Long.toString(System.nanoTime()),
            runId);
  }

  /** Takes the folder, or throws {@link BadInputException} if a living run has it. */
  static FolderLock acquire(Storage storage, String folder, String runId) throws IOException {
    return acquire(storage, folder, runId, BEAT);
  }

  static FolderLock acquire(Storage storage, String folder, String runId, Duration beat)
      throws IOException {
    FolderLock lock = new FolderLock(storage, folder, runId, beat);
    lock.claim();
    Thread heart = new Thread(lock::beatUntilReleased, "tiller-lock");
    heart.setDaemon(true);
    heart.start();
    return lock;
  }

  private void claim() throws IOException {
    for (int attempt = 0; attempt < PATIENCE; attempt++) {
      long held = latest();
      if (held == 0 || isAbandoned(held)) {
        number = held + 1;
        if (storage.create(claimFile(number), claim.getBytes(UTF_8))) {
          for (Storage.Entry entry : storage.list(folder)) {
            if (numberOf(entry) > 0 && numberOf(entry) < number) {
              storage.delete(entry.location());
            }
          }
          return;
        }
      }
    }
    throw new IOException("no lock file can be created in it");
  }

  /** Watches a claim: true if its run is dead, false if it was released meanwhile. */
  private boolean isAbandoned(long held) throws IOException {
    String first = read(beatFile(held));
    for (int look = 0; look < PATIENCE * LOOKS_PER_BEAT; look++) {
      if (latest() != held) {
        return false;
      }
      String[] owner = read(claimFile(held)).split("\n", 4);
      if (owner.length == 4 && owner[0].equals(machine()) && hasEnded(owner[1])) {
        return true;
      }
      String now = read(beatFile(held));
      if (!now.isEmpty() && !now.equals(first)) {
        throw Place.of(folder)
            .error(
                "another run"
                    + (owner.length == 4 ? ", " + Faults.quote(owner[3]) + "," : "")
                    + " is writing to this folder. Wait for it to end, or choose another with --out.");
      }
      if (waitForRelease(beat.dividedBy(LOOKS_PER_BEAT))) {
        throw new IOException("the wait for its lock was interrupted");
      }
    }
    return true;
  }

  private static boolean hasEnded(String pid) {
    return pid.matches("\\d{1,18}") && ProcessHandle.of(Long.parseLong(pid)).isEmpty();
  }

  /** Throws unless the folder is still this run's. Call it before each write. */
  void verify() throws IOException {
    if (latest() != number || !read(claimFile(number)).equals(claim)) {
      throw new IOException("another run has taken the folder over, or it was removed");
    }
  }

  private void beatUntilReleased() {
    while (!waitForRelease(beat)) {
      beatOnce();
    }
  }

  private synchronized void beatOnce() {
    try {
      if (released.getCount() > 0) {
        verify();
        storage.write(
            beatFile(number), out -> out.write(Long.toString(System.nanoTime()).getBytes(UTF_8)));
      }
    } catch (IOException missed) {
      // The next beat tries again, and the run's own writes report a fault that lasts.
    }
  }

  private boolean waitForRelease(Duration time) {
    try {
      return released.await(time.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      return true;
    }
  }

  @Override
  public synchronized void close() {
    released.countDown();
    try {
      if (read(claimFile(number)).equals(claim)) {
        storage.delete(beatFile(number));
        storage.delete(claimFile(number));
      }
    } catch (IOException left) {
      // A claim with no beat holds nobody up for long.
    }
  }

  private long latest() throws IOException {
    return storage.list(folder).stream()
        .filter(entry -> !entry.name().endsWith(".beat"))
        .mapToLong(FolderLock::numberOf)
        .max()
        .orElse(0);
  }

  private static long numberOf(Storage.Entry entry) {
    Matcher name = CLAIM.matcher(entry.name());
    return name.matches() ? Long.parseLong(name.group(1)) : 0;
  }

  /** A small file's text; nothing if it is absent, or is being replaced. */
  private String read(String file) {
    try (InputStream in = storage.open(file, 0)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException absent) {
      return "";
    }
  }

  private String claimFile(long generation) {
    return Locations.resolve(folder, ".lock." + generation);
  }

  private String beatFile(long generation) {
    return claimFile(generation) + ".beat";
  }

  /** Names the space in which process ids mean something: on Linux, one boot of one container. */
  private static String machine() {
    try {
      Path boot = Path.of("/proc/sys/kernel/random/boot_id");
      return Files.exists(boot)
          ? Files.readAllLines(boot).get(0) + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"))
          : InetAddress.getLocalHost().getHostName();
    } catch (IOException unknown) {
      return UUID.randomUUID().toString();
    }
  }
}
