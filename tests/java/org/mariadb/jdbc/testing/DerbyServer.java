package org.mariadb.jdbc.testing;

import java.io.Writer;
import java.net.InetAddress;
import java.util.concurrent.TimeUnit;
import org.apache.derby.drda.NetworkServerControl;

/** Derby's network server, inside this JVM and on loopback. Its database is in memory. */
public final class DerbyServer {
  /** Derby's log, which it would otherwise write into the working directory. */
  public static final Writer NO_LOG = Writer.nullWriter();

  private static DerbyServer shared;

  private final int port = ServerSandbox.freePort();

  private DerbyServer() throws Exception {
    discardLog();
    NetworkServerControl server = new NetworkServerControl(InetAddress.getLoopbackAddress(), port);
    server.start(null);
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
    while (true) {
      try {
        server.ping();
        return;
      } catch (Exception notYet) {
        if (System.nanoTime() - deadline > 0) {
          throw notYet;
        }
        Thread.sleep(50);
      }
    }
  }

  /** Returns this JVM's server, started on first use. */
  public static synchronized DerbyServer shared() {
    if (shared == null) {
      try {
        shared = new DerbyServer();
      } catch (Exception e) {
        throw new IllegalStateException("Could not start Derby's network server", e);
      }
    }
    return shared;
  }

  /** Returns the URL of an in-memory database that needs no server. */
  public static String embeddedUrl() {
    discardLog();
    return "jdbc:derby:memory:embedded;create=true";
  }

  /** Returns a URL for the network client. Add options with {@code ;}. */
  public String url() {
    return "jdbc:derby://127.0.0.1:" + port + "/memory:served;create=true";
  }

  private static void discardLog() {
    System.setProperty("derby.stream.error.field", DerbyServer.class.getName() + ".NO_LOG");
  }
}
