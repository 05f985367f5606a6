package org.mariadb.jdbc.bench;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.locks.LockSupport;

/**
 * Stands for a network between loopback ports: each way, bytes take their time and then a delay.
 */
final class Relay {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final int CHUNK = 64 << 10;

  /** As many chunks as a wide TCP window has under way. */
  private static final int WINDOW = 96;

  private record Chunk(ByteBuffer bytes, long due) {}

  private interface Work {
    void run() throws IOException, InterruptedException;
  }

  private final long delayNanos;
  private final long nanosPerByte;

  Relay(long delayNanos, long nanosPerByte) {
    this.delayNanos = delayNanos;
    this.nanosPerByte = nanosPerByte;
  }

  /** Returns a URL that reaches the same server, for as long as this JVM runs. */
  String before(String url) throws IOException {
    int port = URI.create(url.substring("jdbc:".length())).getPort();
    ServerSocket listener = new ServerSocket(0, 100, LOOPBACK);
    inBackground(
        () -> {
          while (true) {
            Socket client = listener.accept();
            Socket server = new Socket(LOOPBACK, port);
            carry(client, server);
            carry(server, client);
          }
        });
    return url.replace(":" + port + "/", ":" + listener.getLocalPort() + "/");
  }

  private void carry(Socket from, Socket to) throws IOException {
    to.setTcpNoDelay(true);
    BlockingQueue<Chunk> underWay = new ArrayBlockingQueue<>(WINDOW);
    inBackground(
        () -> {
          byte[] buffer = new byte[CHUNK];
          long lineIsFree = System.nanoTime();
          try (InputStream in = from.getInputStream()) {
            for (int count; (count = in.read(buffer)) > 0; ) {
              lineIsFree = Math.max(lineIsFree, System.nanoTime()) + count * nanosPerByte;
              underWay.put(
                  new Chunk(
                      ByteBuffer.wrap(Arrays.copyOf(buffer, count)), lineIsFree + delayNanos));
            }
          } finally {
            underWay.put(new Chunk(ByteBuffer.allocate(0), 0));
          }
        });
    inBackground(
        () -> {
          try (OutputStream out = to.getOutputStream()) {
            for (Chunk next = underWay.take(); next.bytes.hasRemaining(); next = underWay.take()) {
              while (System.nanoTime() - next.due < 0) {
                LockSupport.parkNanos(next.due - System.nanoTime());
              }
              out.write(next.bytes.array());
            }
          }
        });
  }

  private static void inBackground(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException | InterruptedException hungUp) {
                // That is how each connection ends.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}
