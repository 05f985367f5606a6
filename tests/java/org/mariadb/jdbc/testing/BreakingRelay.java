package org.mariadb.jdbc.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;

/**
 * Relays one loopback connection, and hangs up once the server has sent a given number of bytes.
 */
public final class BreakingRelay implements AutoCloseable {
  private final InetAddress loopback = InetAddress.getLoopbackAddress();
  private final ServerSocket listener = new ServerSocket(0, 1, loopback);
  private final String serverUrl;
  private final int serverPort;
  private volatile boolean broken;

  public BreakingRelay(String serverUrl, long byteLimit) throws IOException {
    this.serverUrl = serverUrl;
    this.serverPort = URI.create(serverUrl.substring("jdbc:".length())).getPort();
    inBackground(() -> relay(byteLimit));
  }

  public String url() {
    return serverUrl.replace(":" + serverPort + "/", ":" + listener.getLocalPort() + "/");
  }

  public boolean hasBroken() {
    return broken;
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }

  private void relay(long byteLimit) throws IOException {
    try (Socket client = listener.accept();
        Socket server = new Socket(loopback, serverPort)) {
      inBackground(() -> client.getInputStream().transferTo(server.getOutputStream()));
      byte[] buffer = new byte[8192];
      for (long sent = 0; sent < byteLimit; ) {
        int count = server.getInputStream().read(buffer);
        if (count < 0) {
          return;
        }
        client.getOutputStream().write(buffer, 0, count);
        sent += count;
      }
      broken = true;
    }
  }

  private interface Transfer {
    void run() throws IOException;
  }

  private static void inBackground(Transfer transfer) {
    Thread thread =
        new Thread(
            () -> {
              try {
                transfer.run();
              } catch (IOException closed) {
                // One side hung up, which is how a relay ends.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}
