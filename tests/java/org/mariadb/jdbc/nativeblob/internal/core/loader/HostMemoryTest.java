package org.mariadb.jdbc.nativeblob.internal.core.loader;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.MIB;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.InOwnJvm;

class HostMemoryTest {
  private static final Logger LOG = Logger.getLogger("org.mariadb.jdbc.NativeBlob");

  @ParameterizedTest
  @CsvSource({"3072,2304,256", "4096,1024,1024", "65536,512,512", "512,512,16", "256,2048,16"})
  void theDefaultBudgetInMebibytes(long limit, long heap, long budget) {
    assertEquals(budget * MIB, HostMemory.budgetBeside(heap * MIB, limit * MIB));
  }

  @InOwnJvm({"-XX:MaxRAMPercentage=75", "-XX:+UseG1GC"})
  void theDefaultBudgetFitsBesideALargeHeapWithRoomToSpare() {
    long limit =
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
    long budget = NativeBlob.stats().getMaxMemoryBytes();
    assertEquals(0.083, (double) budget / limit, 0.01);
    assertTrue(budget + Runtime.getRuntime().maxMemory() < 0.85 * limit);
  }

  @InOwnJvm({"-XX:MaxRAMPercentage=75", "-XX:+UseParallelGC"})
  void theSurvivorSpacesCountAsHeap() {
    long limit =
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
    assertEquals(0.083, (double) NativeBlob.stats().getMaxMemoryBytes() / limit, 0.003);
  }

  @InOwnJvm({"--limit-modules=java.sql", "-Xmx576m", "-XX:+UseG1GC", "-Dnativeblob.jmx=true"})
  void aRuntimeWithoutManagementAssumesALargeHeapAndStillReclaims() throws Exception {
    assertEquals(64 * MIB, NativeBlob.stats().getMaxMemoryBytes());
    byte[] bytes = new byte[MIB];
    for (int i = 0; i < 100; i++) {
      assertEquals(MIB, new NativeBlob(bytes).length());
      assertEquals(0, NativeBlob.stats().getDiskBytes());
    }
  }

  @InOwnJvm(value = "-Dnativeblob.maxMemory=0", spillMount = "size=4m")
  void aSpillFolderInMemoryGetsOneWarning() {
    List<String> log = new ArrayList<>();
    LOG.setFilter(record -> log.add(record.getLevel() + ": " + record.getMessage()));
    new NativeBlob(new byte[100]).free();
    new NativeBlob(new byte[100]).free();
    assertEquals(1, log.size());
    assertTrue(log.get(0).matches("WARNING: .* is a tmpfs.*nativeblob.spillDir.*"), log.get(0));
  }

  @Test
  void otherFoldersGetNone() {
    assertFalse(HostMemory.backs(Path.of("/proc")));
    assertFalse(HostMemory.backs(Path.of("/no/such/folder")));
  }
}
