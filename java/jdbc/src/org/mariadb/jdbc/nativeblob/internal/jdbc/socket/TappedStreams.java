package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.System.Logger.Level;
import java.net.Socket;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;

/** The two streams of a tapped socket, made when they are first asked for. */
final class TappedStreams {
  final Socket socket;
  final Tap tap;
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
    }
  }

  /** Ends an execution's uploads. If one of its commands is unfinished, so is the connection. */
  void withdrawUploads() {
    try {
      int sent = tap.protocol.withdraw();
      if (sent < 0) {
        closeQuietly();
      } else if (sent > 0) {
        Errors.logger().log(Level.DEBUG, "Parameters sent from native storage: {0}", sent);
      }
    } catch (SQLException closedAlready) {
      // Then it holds nothing.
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
