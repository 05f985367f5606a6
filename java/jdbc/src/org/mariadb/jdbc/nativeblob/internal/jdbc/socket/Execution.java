package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.download.Downloads;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;

/**
 * One call of the driver, which marks its thread. The commands that the thread sends meanwhile get
 * its uploads, and the large values that answer them go to its downloads.
 *
 * <p>Going by the thread keeps all other commands as they are, and needs no way from a connection
 * to its sockets, which failover replaces.
 */
public final class Execution {
  private static final ThreadLocal<@Nullable Execution> CURRENT = new ThreadLocal<>();

  /** A call that is nested in ours, on another connection, must divert nothing. */
  final DirectSession session;

  final @Nullable Uploads uploads;
  final @Nullable Downloads downloads;

  /** Whether the socket that it uses becomes the session's, whoever had it before. */
  boolean claimsSocket;

  private @Nullable TappedStreams socket;
  private List<TappedStreams> offeredTo = List.of();

  public Execution(
      DirectSession session, @Nullable Uploads uploads, @Nullable Downloads downloads) {
    this.session = session;
    this.uploads = uploads;
    this.downloads = downloads;
  }

  static Execution claiming(DirectSession session) {
    Execution claim = new Execution(session, null, null);
    claim.claimsSocket = true;
    return claim;
  }

  static @Nullable Execution current() {
    return CURRENT.get();
  }

  public <T extends @Nullable Object> T during(DriverCall<T> call) throws SQLException {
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
      for (TappedStreams streams : offeredTo) {
        streams.withdrawUploads(this);
      }
    }
  }

  /** Whether the driver got as far as sending a command. */
  public boolean hasSent() {
    return socket != null;
  }

  void sendsOn(TappedStreams streams) throws SQLException {
    socket = streams;
    if (uploads != null && streams.tap.offerer != this) {
      offeredTo = new ArrayList<>(offeredTo);
      offeredTo.add(streams);
      streams.offerUploads(this, uploads);
    }
  }
}
