package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import javax.net.ssl.SSLSocket;

/** The same for TLS. The handshake and all its checks are the real socket's. */
final class TappedSslSocket extends ForwardingSSLSocket {
  final TappedStreams streams;

  TappedSslSocket(SSLSocket socket, Tap tap) {
    super(socket);
    streams = new TappedStreams(socket, tap);
  }

  /** Lays TLS over the real socket beneath {@code tapped}, and moves the tap on top of it. */
  static SSLSocket over(Socket tapped, Handshake handshake) throws IOException {
    TappedStreams streams =
        tapped instanceof TappedSocket
            ? ((TappedSocket) tapped).streams
            : tapped instanceof TappedSslSocket ? ((TappedSslSocket) tapped).streams : null;
    if (streams == null) {
      return handshake.over(tapped);
    }
    Tap tap = streams.retire();
    return new TappedSslSocket(handshake.over(streams.socket), tap);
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

  interface Handshake {
    SSLSocket over(Socket real) throws IOException;
  }
}
