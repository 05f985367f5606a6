package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import org.jspecify.annotations.Nullable;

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

  void close() throws IOException {
    try {
      socket.close();
    } finally {
      tap.scanner.free();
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
        close();
      }
    } catch (IOException closedAlready) {
      // Then nobody can read on either.
    }
  }

  private synchronized TappedInput filter(InputStream raw) {
    TappedInput filter = input;
    if (filter == null) {
      filter = new TappedInput(raw, tap, this::close);
      input = filter;
    }
    return filter;
  }
}
