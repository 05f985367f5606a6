package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;

/** A socket whose streams go through a {@link Tap}. */
final class TappedSocket extends ForwardingSocket {
  final TappedStreams streams;

  TappedSocket(Socket socket, Tap tap) {
    super(socket);
    streams = new TappedStreams(socket, tap);
  }

  @Override
  public InputStream getInputStream() throws IOException {
    return streams.input();
  }

  @Override
  public OutputStream getOutputStream() throws IOException {
    return streams.output();
  }

  @Override
  @SuppressWarnings("UnsynchronizedOverridesSynchronized") // The real socket does the locking.
  public void close() throws IOException {
    streams.close();
  }
}
