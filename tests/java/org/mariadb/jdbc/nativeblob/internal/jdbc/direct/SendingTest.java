package org.mariadb.jdbc.nativeblob.internal.jdbc.direct;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.MIB;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Route;

/** The heap that the drivers take to send a value, as docs/drivers.md states it. */
@Tag("direct")
class SendingTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** TLS makes garbage of its own. */
  static Stream<Route> withoutTls() {
    return Route.all().filter(route -> !route.isTls());
  }

  @ParameterizedTest
  @MethodSource("withoutTls")
  void theDriverDecidesTheHeap(Route route) throws Exception {
    long small = mibAllocatedToSend(route, 2 * MIB);
    long large = mibAllocatedToSend(route, 48 * MIB);
    String seen = small + " and " + large + " MiB";
    if (route == Route.MYSQL_TEXT) {
      assertTrue(large > 2 * 48, seen);
    } else if (route.isMySql()) {
      assertTrue(large < 16, seen);
    } else {
      assertTrue(small >= 16 && large < 20, seen);
    }
  }

  private static long mibAllocatedToSend(Route route, int length) throws Exception {
    try (NativeBlob blob = new NativeBlob(Bytes.random(length));
        Connection connection = route.connectDirectly("");
        PreparedStatement measure = connection.prepareStatement("SELECT LENGTH(?)")) {
      long before = THREADS.getCurrentThreadAllocatedBytes();
      measure.setBlob(1, blob);
      try (ResultSet row = measure.executeQuery()) {
        long allocated = THREADS.getCurrentThreadAllocatedBytes() - before;
        row.next();
        assertEquals(length, row.getLong(1));
        return allocated / MIB;
      }
    }
  }
}
