package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.lang.ref.WeakReference;
import java.net.Socket;
import java.net.SocketException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;

/** One conversation with a server, first on a plain socket and perhaps then on a TLS one. */
public final class Tap {
  /** So many recipients are looked over at a time, which spares each query a cold native call. */
  private static final int SWEEP_EVERY = 16;

  final Protocol scanner;

  /** Whether the driver may send a command before it has read the answer to the last. */
  final boolean pipelines;

  /** Weak, so that a forgotten statement's values are collected. Tags count from 1. */
  private final List<Tagged> recipients = new ArrayList<>();

  private long lastTag;
  private WeakReference<Object> connection = new WeakReference<>(null);
  private boolean hasWarned;

  Tap(int threshold, long allowance, boolean pipelines) throws IOException {
    this.pipelines = pipelines;
    try {
      scanner = new Protocol(threshold, allowance);
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /** How a connection's socket was found. */
  public enum State {
    UNTAPPED,
    UNREADABLE,
    FOLLOWED
  }

  /** Gives the socket on which {@code ping} goes out to {@code connection}, and reports on it. */
  public static State claim(Object connection, DriverCall<Boolean> ping) throws SQLException {
    Claim claim = new Claim(connection);
    claim.during(ping);
    TappedStreams socket = claim.socket();
    if (socket == null) {
      return State.UNTAPPED;
    }
    return socket.tap.scanner.isFollowing() ? State.FOLLOWED : State.UNREADABLE;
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
  void sent(byte[] bytes, int offset, int count, @Nullable Execution recipient) throws IOException {
    try {
      long tag = recipient == null ? 0 : tagOf(recipient);
      int queries = scanner.sent(bytes, offset, count, tag);
      if (recipient != null && queries > 0) {
        recipient.querySent();
      } else if (queries < 0 && tag != 0) {
        warnOfLoss();
      }
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /** Returns the shelf of whoever asked for a value, or null if nobody is left to read it. */
  synchronized @Nullable ValueBlock deliver(IncomingValue value) {
    for (Tagged tagged : recipients) {
      Execution recipient = tagged.get();
      if (tagged.tag == value.tag && recipient != null) {
        return recipient.receive(value);
      }
    }
    return null;
  }

  static IOException failure(SQLException e) {
    return Errors.isFreed(e) ? new SocketException("Socket closed") : Errors.forStream(e);
  }

  @SuppressWarnings("ReferenceEquality")
  private synchronized long tagOf(Execution recipient) throws SQLException {
    // A socket that failover has opened goes to the first connection that uses it.
    if (connection.get() == null || recipient instanceof Claim) {
      connection = new WeakReference<>(recipient.connection);
    }
    if (connection.get() != recipient.connection || !recipient.diverts()) {
      return 0;
    }
    if (recipients.isEmpty() || recipients.get(recipients.size() - 1).get() != recipient) {
      if (lastTag % SWEEP_EVERY == 0) {
        forgetAnswered();
      }
      recipients.add(new Tagged(recipient, ++lastTag));
    }
    return lastTag;
  }

  private void forgetAnswered() throws SQLException {
    for (int i = recipients.size() - 1; i >= 0; i--) {
      if (!scanner.expects(recipients.get(i).tag)) {
        recipients.remove(i);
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

  private static final class Tagged extends WeakReference<Execution> {
    final long tag;

    Tagged(Execution recipient, long tag) {
      super(recipient);
      this.tag = tag;
    }
  }

  private static final class Claim extends Execution {
    Claim(Object connection) {
      super(connection, null);
    }
  }
}
