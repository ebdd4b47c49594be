package dev.tiller.spark.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;

/** Where the process begins and ends, whether the launcher or spark-submit started it. */
public final class Main {
  private Main() {}

  /** Runs one command, and reports its exit code in the way that the cluster manager needs. */
  public static void main(String[] arguments) {
    Console console =
        new Console(
            stream(FileDescriptor.out),
            stream(FileDescriptor.err),
            errorIsTerminal(),
            Signals.trap());
    int code = Commands.run(console, arguments);
    if (!isManaged(System.getProperties())) {
      System.exit(code);
    }
    if (code != ExitCodes.OK) {
      throw new IllegalStateException(
          "Tiller ended with exit code " + code + ": see result.json and the driver's log.");
    }
  }

  /**
   * Whether this is a driver inside YARN or Kubernetes. YARN takes any exit, even with zero, for a
   * failed attempt, and Kubernetes may drop the code; both understand a return and an exception.
   */
  static boolean isManaged(Properties system) {
    return Boolean.parseBoolean(system.getProperty("spark.kubernetes.submitInDriver"))
        || (system.getProperty("spark.master", "").matches("yarn.*|k8s:.*")
            && "cluster".equals(system.getProperty("spark.submit.deployMode")));
  }

  /** Always UTF-8: a scheduler's empty locale would turn the user's names into question marks. */
  private static PrintStream stream(FileDescriptor descriptor) {
    return new PrintStream(new BufferedOutputStream(new FileOutputStream(descriptor)), true, UTF_8);
  }

  @SuppressWarnings("SystemConsoleNull") // Java 17 has no other test, where there is no /proc.
  private static boolean errorIsTerminal() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException noProc) {
      return System.console() != null;
    }
  }
}
