package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.download.Downloads;
import org.mariadb.jdbc.nativeblob.internal.jdbc.download.StandIns;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Dialect;
import org.mariadb.jdbc.testing.InOwnJvm;

class TapTest {
  private static final byte[] UNKNOWN_COMMAND = {1, 0, 0, 0, (byte) 0xee};
  private static final Logger LOG = Logger.getLogger(NativeBlob.class.getName());

  @InOwnJvm
  void aLostConversationIsLoggedOnceWhenAStatementWantsItsValues() throws Exception {
    new NativeBlob().free(); // Loads the library.
    List<LogRecord> log = new ArrayList<>();
    LOG.setFilter(log::add);
    Tap tap = new Tap(100, 0, 100, true);
    tap.sent(UNKNOWN_COMMAND, 0, UNKNOWN_COMMAND.length, null);
    assertFalse(tap.protocol.isFollowing());
    assertEquals(List.of(), log);

    Dialect none =
        (Dialect)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Dialect.class},
                (proxy, method, arguments) ->
                    method.getReturnType() == boolean.class ? false : null);
    DirectSession session = new DirectSession(null, none, false);
    for (int i = 0; i < 40; i++) {
      tap.sent(
          UNKNOWN_COMMAND,
          0,
          UNKNOWN_COMMAND.length,
          new Execution(
              session, null, new Downloads(new StandIns(null, none, null), false, false)));
    }
    assertEquals(1, log.size());
    assertTrue(log.get(0).getMessage().contains("through the heap"));
  }
}
