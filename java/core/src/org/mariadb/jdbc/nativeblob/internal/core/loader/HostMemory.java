package org.mariadb.jdbc.nativeblob.internal.core.loader;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;

/** The memory that the process may use in all: its container's limit, or else the machine's. */
final class HostMemory {
  /** With less, even a few small blobs would live on disk. */
  private static final long MIN_BUDGET = 16 << 20;

  private HostMemory() {}

  static long defaultBudget() {
    long maxHeap = maxHeap();
    return budgetBeside(maxHeap, limit(maxHeap));
  }

  /** A third of what the heap leaves. The JVM's code, classes and threads need the rest. */
  static long budgetBeside(long maxHeap, long limit) {
    return Math.min(maxHeap, Math.max((limit - maxHeap) / 3, MIN_BUDGET));
  }

  /** Whether files in this folder take memory. */
  static boolean backs(Path folder) {
    try {
      String type = Files.getFileStore(folder).type();
      return type.equals("tmpfs") || type.equals("ramfs");
    } catch (IOException | SecurityException unknown) {
      // If the folder is unusable, the first write to it says so.
      return false;
    }
  }

  /** Under Serial and Parallel, {@link Runtime#maxMemory} leaves out a survivor space. */
  private static long maxHeap() {
    try {
      var options = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return Long.parseLong(options.getVMOption("MaxHeapSize").getValue());
    } catch (LinkageError | InternalError | RuntimeException unavailable) {
      // The runtime lacks the module, or is not HotSpot.
      return Runtime.getRuntime().maxMemory();
    }
  }

  @SuppressWarnings("deprecation") // The method's new name came with Java 14.
  private static long limit(long maxHeap) {
    try {
      Object system = ManagementFactory.getOperatingSystemMXBean();
      if (system instanceof OperatingSystemMXBean) {
        return ((OperatingSystemMXBean) system).getTotalPhysicalMemorySize();
      }
    } catch (LinkageError | InternalError | RuntimeException unavailable) {
      // The runtime lacks the module, or is one of those that fail on some cgroup layouts.
    }
    // Containers commonly give the heap three quarters.
    return maxHeap + maxHeap / 3;
  }
}
