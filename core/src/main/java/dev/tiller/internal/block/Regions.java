package dev.tiller.internal.block;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/**
 * The room that arrays take under G1, Java's usual collector. It divides the heap into regions of 1
 * to 32 MB. A small array cannot straddle two, and one over half a region gets whole ones to
 * itself, so a table can take twice the size of its arrays.
 */
final class Regions {
  private static final long SMALLEST = 1 << 20;
  private static final long LARGEST = 32 << 20;
  private static final int HEADER_BYTES = 16;

  /** The share that counts as little waste. */
  private static final int PARTS = 16;

  private Regions() {}

  /** Whether arrays of this size waste little, whatever the size of the regions. */
  static boolean packWell(long bytes) {
    for (long region = SMALLEST; region <= LARGEST && bytes > SMALLEST / PARTS; region *= 2) {
      if (room(bytes, region) > bytes + bytes / PARTS) {
        return false;
      }
    }
    return true;
  }

  /** The room that each of many arrays of this size takes in this JVM. */
  static long room(long bytes) {
    return packWell(bytes) || ThisJvm.REGION == 0 ? bytes : room(bytes, ThisJvm.REGION);
  }

  static long room(long bytes, long region) {
    long size = bytes + HEADER_BYTES;
    return size > region / 2 ? ((size - 1) / region + 1) * region : region / (region / size);
  }

  /** Asked only when it matters, since the management classes are slow to load. */
  private static final class ThisJvm {
    /** Zero under another collector. */
    static final long REGION = region();

    private static long region() {
      try {
        return Long.parseLong(
            ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                .getVMOption("G1HeapRegionSize")
                .getValue());
      } catch (RuntimeException | LinkageError otherJvm) {
        return 0;
      }
    }
  }
}
