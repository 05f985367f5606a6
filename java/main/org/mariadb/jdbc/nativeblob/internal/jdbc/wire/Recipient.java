package org.mariadb.jdbc.nativeblob.internal.jdbc.wire;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * Gets the large values that answer the commands which a thread sends {@link #during} a call.
 *
 * <p>Going by the thread keeps all other commands as they are, and needs no way from a connection
 * to its sockets, which failover replaces.
 */
public abstract class Recipient {
  private static final ThreadLocal<@Nullable Recipient> CURRENT = new ThreadLocal<>();

  /** Stands for the connection, so that a call nested in ours diverts nothing on another. */
  final Object connection;

  private boolean hasSent;

  protected Recipient(Object connection) {
    this.connection = connection;
  }

  public final <T extends @Nullable Object> T during(DriverCall<T> call) throws SQLException {
    Recipient outer = CURRENT.get();
    CURRENT.set(this);
    try {
      return call.run();
    } finally {
      CURRENT.set(outer);
    }
  }

  /** Whether the driver got as far as sending a command. */
  public final boolean hasSent() {
    return hasSent;
  }

  /** Takes a value whose bytes are about to arrive. Freeing it at once has them skipped. */
  protected abstract void receive(DivertedValue value);

  void sentOn(Tap tap) {
    hasSent = true;
  }

  static @Nullable Recipient current() {
    return CURRENT.get();
  }
}
