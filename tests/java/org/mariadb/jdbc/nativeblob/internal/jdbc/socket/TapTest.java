package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.InOwnJvm;

class TapTest {
  private static final byte[] UNKNOWN_COMMAND = {1, 0, 0, 0, (byte) 0xee};
  private static final Logger LOG = Logger.getLogger(NativeBlob.class.getName());

  @InOwnJvm
  void aLostConversationIsLoggedOnceWhenAStatementWantsItsValues() throws Exception {
    new NativeBlob().free(); // Loads the library.
    List<LogRecord> log = new ArrayList<>();
    LOG.setFilter(log::add);
    Tap tap = new Tap(100, 0, true);
    sendUnknown(tap);
    assertFalse(tap.scanner.isFollowing());
    assertEquals(List.of(), log);

    for (int i = 0; i < 40; i++) {
      new Discarder(tap).during(() -> sendUnknown(tap));
    }
    assertEquals(1, log.size());
    assertTrue(log.get(0).getMessage().contains("through the heap"));
  }

  private static boolean sendUnknown(Tap tap) throws SQLException {
    try {
      tap.sent(UNKNOWN_COMMAND, 0, UNKNOWN_COMMAND.length, Execution.current());
      return true;
    } catch (IOException e) {
      throw new SQLException(e);
    }
  }

  private static final class Discarder extends Execution {
    Discarder(Object connection) {
      super(connection, null);
    }

    @Override
    protected boolean diverts() {
      return true;
    }
  }
}
