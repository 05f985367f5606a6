package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.System.Logger.Level;
import java.net.Socket;
import java.sql.SQLException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;

/** The two streams of a tapped socket, made when they are first asked for. */
final class TappedStreams {
  final Socket socket;
  final Tap tap;

  /** A command with uploads takes many writes, and nothing may come between them. */
  final Lock writing = new ReentrantLock();

  private volatile @Nullable TappedInput input;

  /** Once TLS has taken over, whatever still goes through here is not the protocol. */
  private volatile boolean isRetired;

  TappedStreams(Socket socket, Tap tap) {
    this.socket = socket;
    this.tap = tap;
  }

  InputStream input() throws IOException {
    InputStream raw = socket.getInputStream();
    return isRetired ? raw : filter(raw);
  }

  OutputStream output() throws IOException {
    OutputStream raw = socket.getOutputStream();
    return isRetired ? raw : new TappedOutput(raw, this, filter(socket.getInputStream()));
  }

  /** Returns the tap, for the TLS socket that is about to be laid over this one. */
  Tap retire() {
    isRetired = true;
    input = null;
    return tap;
  }

  /** Writes what the protocol has for the server. */
  void sendHeld() throws IOException, SQLException {
    byte[] buffer = SpareBuffers.take();
    boolean isSent = false;
    writing.lock();
    try {
      OutputStream raw = socket.getOutputStream();
      for (int count; (count = tap.protocol.takeForServer(buffer)) > 0; ) {
        raw.write(buffer, 0, count);
      }
      raw.flush();
      isSent = true;
    } finally {
      SpareBuffers.give(buffer);
      if (!isSent) {
        closeQuietly();
      }
      writing.unlock();
    }
  }

  /** Gives the protocol an execution's uploads, in place of those of one that has yet to return. */
  void offerUploads(Execution execution, Uploads uploads) throws SQLException {
    long limit = execution.session.limit();
    synchronized (tap) {
      withdrawUploads(tap.offerer);
      tap.offerer = execution;
      uploads.offerTo(tap.protocol, limit, tap.prepareFrom);
    }
  }

  /** Ends an execution's uploads. If one of its commands is unfinished, so is the connection. */
  void withdrawUploads(@Nullable Execution execution) {
    int sent = 0;
    synchronized (tap) {
      try {
        if (execution != null && tap.offerer == execution) {
          tap.offerer = null;
          sent = tap.protocol.withdraw();
        }
      } catch (SQLException closedAlready) {
        // Then it holds nothing.
      }
    }
    if (sent < 0) {
      closeQuietly();
    } else if (sent > 0) {
      Errors.logger().log(Level.DEBUG, "Parameters sent from native storage: {0}", sent);
    }
  }

  void close() throws IOException {
    try {
      socket.close();
    } finally {
      tap.protocol.free();
      TappedInput filter = input;
      if (filter != null) {
        filter.abandonValue();
      }
    }
  }

  void closeIfAnswering() {
    try {
      TappedInput filter = input;
      if (filter != null && filter.isAnswering()) {
        closeQuietly();
      }
    } catch (SQLException closedAlready) {
      // Then nobody can read on either.
    }
  }

  private void closeQuietly() {
    try {
      close();
    } catch (IOException brokenAlready) {
      // The error that matters is on its way.
    }
  }

  private synchronized TappedInput filter(InputStream raw) {
    TappedInput filter = input;
    if (filter == null) {
      filter = new TappedInput(raw, this);
      input = filter;
    }
    return filter;
  }
}
