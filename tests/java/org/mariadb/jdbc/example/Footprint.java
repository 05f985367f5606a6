package org.mariadb.jdbc.example;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.KIB;
import static org.mariadb.jdbc.testing.Fixtures.MIB;

import com.sun.tools.attach.VirtualMachine;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.management.JMX;
import javax.management.ObjectName;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;
import org.mariadb.jdbc.NativeBlobStats;

/** What a service holds: its blobs' memory and disk, and what the system counts. */
record Footprint(long blobMemory, long blobDisk, long resident, long threads, long openFiles) {
  /** Waits for as long as the manual says that an idle service needs. */
  @SuppressWarnings("BanJNDI") // The address is that of our own child.
  static Footprint onceIdle(long pid) throws Exception {
    VirtualMachine service = VirtualMachine.attach(Long.toString(pid));
    try (JMXConnector jmx =
        JMXConnectorFactory.connect(new JMXServiceURL(service.startLocalManagementAgent()))) {
      // Also longer than the web server keeps an idle connection and its thread.
      Thread.sleep(75_000);
      NativeBlobStats stats =
          JMX.newMXBeanProxy(
              jmx.getMBeanServerConnection(),
              new ObjectName("dev.nativeblob:type=NativeBlob"),
              NativeBlobStats.class);
      Path process = Path.of("/proc/" + pid);
      String rss =
          Files.readString(process.resolve("status")).replaceAll("(?s).*VmRSS:\\s*(\\d+).*", "$1");
      return new Footprint(
          stats.getMemoryBytes(),
          stats.getDiskBytes(),
          Long.parseLong(rss) * KIB,
          process.resolve("task").toFile().list().length,
          process.resolve("fd").toFile().list().length);
    } finally {
      service.detach();
    }
  }

  /** The JVM's own compiled code and heap still grow, and it starts and ends a few threads. */
  void assertNoMoreThan(Footprint first) {
    String both = first + " to " + this;
    assertTrue(blobMemory + blobDisk < 16 * MIB, both);
    assertTrue(resident <= first.resident + 128 * MIB, both);
    assertTrue(threads <= first.threads + 3 && openFiles <= first.openFiles + 3, both);
  }
}
