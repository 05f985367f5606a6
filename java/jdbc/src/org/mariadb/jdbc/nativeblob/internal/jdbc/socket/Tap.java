package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.lang.ref.WeakReference;
import java.net.Socket;
import java.net.SocketException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.jdbc.download.Downloads;
import org.mariadb.jdbc.nativeblob.internal.jdbc.download.IncomingValue;
import org.mariadb.jdbc.nativeblob.internal.jdbc.download.ValueBlock;

/** One conversation with a server, first on a plain socket and perhaps then on a TLS one. */
final class Tap {
  /** So many downloads are looked over at a time, which spares each query a cold native call. */
  private static final int SWEEP_EVERY = 16;

  final Protocol protocol;

  /** Whether the driver may send a command before it has read the answer to the last. */
  final boolean pipelines;

  /** From how many bytes or characters a parameter is sent by us. */
  final int largeParameter;

  /** After a failover the server has not been asked, so its queries stay text. */
  volatile long prepareFrom = DirectSession.NEVER;

  /** The execution whose uploads the protocol has. Changes under this object's lock. */
  volatile @Nullable Execution offerer;

  /** Weak, so that a forgotten statement's values are collected. Tags count from 1. */
  private final Map<Long, WeakReference<Downloads>> tagged = new HashMap<>();

  private long lastTag;

  /** Those that the driver has made while it connected. Negative until the first execution. */
  private volatile long knownModeSwitches = -1;

  /** The driver's, which its own pool may lend to one session after another. */
  private WeakReference<Connection> owner = new WeakReference<>(null);

  private boolean hasWarned;

  Tap(int threshold, long allowance, int largeParameter, boolean pipelines) throws IOException {
    this.largeParameter = largeParameter;
    this.pipelines = pipelines;
    try {
      protocol = new Protocol(threshold, allowance);
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /** Drivers tell a secure connection by its socket's class, so that is kept. */
  Socket wrap(Socket socket) {
    return socket instanceof SSLSocket
        ? new TappedSslSocket((SSLSocket) socket, this)
        : new TappedSocket(socket, this);
  }

  /**
   * Comes after the bytes have left, so that it runs while the server works. Drivers read only once
   * their write has returned, and an answer that came first would merely end the diverting.
   */
  void sent(byte[] bytes, int offset, int count, @Nullable Execution execution)
      throws SQLException {
    long tag = execution == null ? 0 : tagOf(execution);
    int queries = protocol.sent(bytes, offset, count, tag);
    if (execution != null && execution.downloads != null && queries > 0) {
      execution.downloads.querySent();
    } else if (queries < 0 && tag != 0) {
      warnOfLoss();
    }
  }

  /** Not if it is merely closed, since failover may open another. */
  boolean isLost() {
    try {
      return !protocol.isFollowing();
    } catch (SQLException closed) {
      return false;
    }
  }

  /** Not if it is closed, since a socket that failover opens begins afresh. */
  boolean hasSwitchedMode() {
    try {
      return protocol.modeSwitches() != knownModeSwitches;
    } catch (SQLException closed) {
      return false;
    }
  }

  /** Returns the block of whoever asked for a value, or null if nobody is left to read it. */
  synchronized @Nullable ValueBlock deliver(IncomingValue value) {
    Downloads downloads = downloadsOf(value.tag);
    return downloads == null ? null : downloads.receive(value);
  }

  static IOException failure(SQLException e) {
    return Errors.isFreed(e) ? new SocketException("Socket closed") : Errors.forStream(e);
  }

  /** Returns 0 if the values that answer the execution's commands stay with the driver. */
  @SuppressWarnings("ReferenceEquality")
  synchronized long tagOf(Execution execution) throws SQLException {
    // A socket that failover has opened goes to the first connection that uses it.
    if (owner.get() == null || execution.claimsSocket) {
      owner = new WeakReference<>(execution.session.connection);
    }
    if (owner.get() != execution.session.connection) {
      return 0;
    }
    if (knownModeSwitches < 0) {
      knownModeSwitches = protocol.modeSwitches();
    }
    execution.session.uses(this);
    Downloads downloads = execution.downloads;
    if (downloads == null) {
      return 0;
    }
    if (downloadsOf(lastTag) != downloads) {
      if (lastTag % SWEEP_EVERY == 0) {
        forgetAnswered();
      }
      tagged.put(++lastTag, new WeakReference<>(downloads));
    }
    return lastTag;
  }

  private @Nullable Downloads downloadsOf(long tag) {
    WeakReference<Downloads> downloads = tagged.get(tag);
    return downloads == null ? null : downloads.get();
  }

  private void forgetAnswered() throws SQLException {
    for (Iterator<Long> tags = tagged.keySet().iterator(); tags.hasNext(); ) {
      if (!protocol.expects(tags.next())) {
        tags.remove();
      }
    }
  }

  private synchronized void warnOfLoss() {
    if (!hasWarned) {
      hasWarned = true;
      Errors.logger()
          .log(
              Level.WARNING,
              "nativeblob.load=direct met a packet that it does not know. This connection's values"
                  + " go through the heap from now on. Please report the driver and the server");
    }
  }
}
