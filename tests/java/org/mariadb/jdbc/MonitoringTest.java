package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.collectUntil;

import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Jmx;
import org.mariadb.jdbc.testing.InOwnJvm;

class MonitoringTest {
  private static final Logger LOG = Logger.getLogger("org.mariadb.jdbc.NativeBlob");

  @InOwnJvm("-Dnativeblob.maxMemory=16m")
  void statsFollowWhatBlobsHold() throws Exception {
    NativeBlob inMemory = new NativeBlob(new byte[2 * MIB]);
    NativeBlob onDisk = new NativeBlob(new byte[20 * MIB]);
    NativeBlobStats held = NativeBlob.stats();
    inMemory.free();
    onDisk.free();

    assertEquals(2, held.getLiveBlobs());
    assertEquals(2 * MIB, held.getMemoryBytes());
    assertEquals(20 * MIB, held.getDiskBytes());
    assertEquals(
        "NativeBlobStats[liveBlobs=0, memoryBytes=0, cachedBytes=2097152, peakMemoryBytes=12582912,"
            + " maxMemoryBytes=16777216, diskBytes=0, collectedBlobs=0]",
        NativeBlob.stats().toString());
    assertFalse(ManagementFactory.getPlatformMBeanServer().isRegistered(name("")));
  }

  @InOwnJvm("-Dnativeblob.jmx=true")
  void theMxBeanShowsCurrentValuesBesideOneOfAnotherClassLoader() throws Exception {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    try (NativeBlob blob = new NativeBlob(new byte[MIB])) {
      assertEquals(blob.length(), server.getAttribute(name(""), "MemoryBytes"));
    }
    assertEquals(0L, server.getAttribute(name(""), "LiveBlobs"));
    Jmx.publish(NativeBlobStats.class, NativeBlob::stats);
    assertEquals(7, server.getMBeanInfo(name(",instance=2")).getAttributes().length);
  }

  @InOwnJvm("-Dnativeblob.traceLeaks=true")
  void leaksAreLoggedOncePerPlace() throws Exception {
    List<LogRecord> log = captureLog();
    for (int i = 0; i < 5; i++) {
      assertNotNull(new NativeBlob());
      assertNotNull(NativeBlob.fromStream(InputStream.nullInputStream()));
      new NativeBlob().free();
    }
    collectUntil(() -> NativeBlob.stats().getCollectedBlobs() == 10 && log.size() >= 2);

    assertEquals(2, log.size());
    for (LogRecord leak : log) {
      assertTrue(leak.getMessage().contains("leaksAreLoggedOncePerPlace(MonitoringTest.java:"));
      assertNotNull(leak.getThrown());
    }
  }

  @InOwnJvm("-Dnativeblob.maxmemory=1g")
  void aMistypedNameIsLoggedButLeaksAreNotUnlessAskedFor() throws Exception {
    List<LogRecord> log = captureLog();
    assertNotNull(new NativeBlob());
    collectUntil(() -> NativeBlob.stats().getCollectedBlobs() == 1);

    assertEquals(1, log.size());
    assertTrue(
        log.get(0)
            .getMessage()
            .matches(".*nativeblob.maxmemory is ignored.*nativeblob.maxMemory.*"));
  }

  private static List<LogRecord> captureLog() {
    List<LogRecord> records = new CopyOnWriteArrayList<>();
    LOG.setFilter(records::add);
    return records;
  }

  private static ObjectName name(String suffix) throws Exception {
    return new ObjectName("dev.nativeblob:type=NativeBlob" + suffix);
  }
}
