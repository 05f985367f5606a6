package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.noise;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.mariadb.jdbc.testing.MariaDbServer;
import org.mariadb.jdbc.testing.Route;

/** Servers on which a prepared statement would not do what its text does. */
@Tag("replication")
class ReplicationTest {
  private static final List<Integer> SIZES = List.of(70_000, MIB);

  /**
   * The server itself retries a statement that loses a conflict, but only one that came as text.
   */
  @Test
  void updatesOfOneRowOnTwoGaleraNodesAllSucceed() throws Exception {
    int firstPort = MariaDbServer.freePort();
    String first = node(firstPort, "").url();
    String second = node(MariaDbServer.freePort(), "127.0.0.1:" + firstPort).url();
    ExecutorService otherThread = Executors.newSingleThreadExecutor();
    try (Connection rival = DriverManager.getConnection(second);
        Connection admin = DriverManager.getConnection(first)) {
      for (int turn = 0; !valueOf(rival, "SHOW STATUS LIKE 'wsrep_ready'").equals("ON"); turn++) {
        assertTrue(turn < 300, "the second node joins");
        Thread.sleep(100);
      }
      admin
          .createStatement()
          .execute("CREATE TABLE one (id INT PRIMARY KEY, n INT, content LONGBLOB)");
      admin.createStatement().execute("INSERT INTO one VALUES (1, 0, '')");
      rival.createStatement().execute("SET wsrep_sync_wait = 3");
      for (String url : urlsOf(first)) {
        try (Connection connection = DriverManager.getConnection(url);
            PreparedStatement update =
                connection.prepareStatement("UPDATE one SET content = ? WHERE id = 1")) {
          for (int turn = 0; turn < 600; turn++) {
            update.setBytes(1, noise(turn, SIZES.get(turn % 10 / 9)));
            long delay = turn % 7 * 300_000L;
            Future<Integer> rivals =
                otherThread.submit(
                    () -> {
                      LockSupport.parkNanos(delay);
                      return rival.createStatement().executeUpdate("UPDATE one SET n = n + 1");
                    });
            assertEquals(1, update.executeUpdate());
            assertEquals(1, rivals.get());
          }
        }
      }
      assertNotEquals(
          "0", valueOf(admin, "SHOW STATUS LIKE 'wsrep_local_bf_aborts'"), "there were conflicts");
    } finally {
      otherThread.shutdown();
    }
  }

  @Test
  void aBinlogOfStatementsReplaysTheSameBytes() throws Exception {
    String source =
        MariaDbServer.startWith("--log-bin", "--binlog-format=STATEMENT", "--server-id=1").url();
    String replica =
        MariaDbServer.startWith("--server-id=2", "--replicate-wild-do-table=db.%").url();
    String digests =
        "SELECT GROUP_CONCAT(LENGTH(content), ' ', SHA1(content) ORDER BY id) FROM two";
    try (Connection admin = DriverManager.getConnection(source);
        Connection copy = DriverManager.getConnection(replica)) {
      copy.createStatement()
          .execute(
              source.replaceFirst(
                  ".*:(\\d+)/.*password=(.*)",
                  "CHANGE MASTER TO MASTER_HOST='127.0.0.1', MASTER_PORT=$1, MASTER_USER='tester', MASTER_PASSWORD='$2'"));
      copy.createStatement().execute("START SLAVE");
      admin.createStatement().execute("CREATE TABLE two (id SERIAL, content LONGBLOB)");
      for (String url : urlsOf(source)) {
        try (Connection connection = DriverManager.getConnection(url);
            PreparedStatement insert =
                connection.prepareStatement("INSERT INTO two (content) VALUES (?)")) {
          connection.createStatement().execute("SET character_set_connection = latin1");
          for (int size : SIZES) {
            insert.setBytes(1, noise(size, size));
            insert.executeUpdate();
          }
        }
      }
      String position = valueOf(admin, "SELECT @@gtid_binlog_pos");
      assertEquals("0", valueOf(copy, "SELECT MASTER_GTID_WAIT('" + position + "', 120)"));
      assertEquals(valueOf(admin, digests), valueOf(copy, digests));
      assertTrue(valueOf(copy, digests).matches("(70000 \\w+,1048576 \\w+),\\1"));
    }
  }

  private static MariaDbServer node(int port, String others) throws IOException {
    return MariaDbServer.startWith(
        "--wsrep-on",
        "--wsrep-provider=/usr/lib/galera/libgalera_smm.so",
        "--wsrep-provider-options=gmcast.listen_addr=tcp://127.0.0.1:%d;ist.recv_addr=127.0.0.1:%d;gcache.size=16M"
            .formatted(port, MariaDbServer.freePort()),
        "--wsrep-cluster-address=gcomm://" + others,
        "--wsrep-node-address=127.0.0.1:" + port,
        "--wsrep-sst-receive-address=127.0.0.1:" + MariaDbServer.freePort(),
        "--wsrep-retry-autocommit=10",
        "--binlog-format=ROW");
  }

  private static List<String> urlsOf(String server) {
    return List.of(
        Route.direct(server), Route.direct(server.replace("jdbc:mariadb", "jdbc:mysql")));
  }

  /** Returns the last column of the first row. */
  private static String valueOf(Connection connection, String query) throws SQLException {
    try (ResultSet row = connection.createStatement().executeQuery(query)) {
      row.next();
      return row.getString(row.getMetaData().getColumnCount());
    }
  }
}
