package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.send.Uploads;

/**
 * Has the uploads for the commands which a thread sends {@link #during} a call, and may get the
 * large values that answer them.
 *
 * <p>Going by the thread keeps all other commands as they are, and needs no way from a connection
 * to its sockets, which failover replaces.
 */
public class Execution {
  private static final ThreadLocal<@Nullable Execution> CURRENT = new ThreadLocal<>();

  /** The driver's, so that a call nested in ours diverts nothing on another connection. */
  final Object connection;

  final @Nullable Uploads uploads;
  private @Nullable TappedStreams socket;

  public Execution(Object connection, @Nullable Uploads uploads) {
    this.connection = connection;
    this.uploads = uploads;
  }

  public final <T extends @Nullable Object> T during(DriverCall<T> call) throws SQLException {
    Execution outer = CURRENT.get();
    CURRENT.set(this);
    try {
      return call.run();
    } catch (RuntimeException | Error e) {
      // The driver does not know where it has stopped reading, so nobody may read on from there.
      if (socket != null) {
        socket.closeIfAnswering();
      }
      throw e;
    } finally {
      CURRENT.set(outer);
    }
  }

  /** Whether the driver got as far as sending a command. */
  public final boolean hasSent() {
    return socket != null;
  }

  /** Whether the large values of its answers are taken out of their rows. */
  protected boolean diverts() {
    return false;
  }

  /** Another of its queries has gone out. */
  protected void querySent() {}

  /** Returns the shelf that is to take the value's bytes, or null to have them skipped. */
  protected @Nullable ValueBlock receive(IncomingValue value) {
    return null;
  }

  final void sendsOn(TappedStreams streams) {
    socket = streams;
  }

  final @Nullable TappedStreams socket() {
    return socket;
  }

  static @Nullable Execution current() {
    return CURRENT.get();
  }
}
