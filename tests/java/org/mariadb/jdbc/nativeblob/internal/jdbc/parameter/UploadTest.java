package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.OnEveryStorage.neverFreed;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;
import static org.mariadb.jdbc.testing.Fixtures.noise;
import static org.mariadb.jdbc.testing.SqlAssertions.assertState;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.SequenceInputStream;
import java.io.StringReader;
import java.lang.management.ManagementFactory;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mariadb.jdbc.MariaDbBlob;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.MariaDbServer;
import org.mariadb.jdbc.testing.Route;

/** What uploads cost, and how they fail, at the real threshold. */
@Tag("direct")
class UploadTest {
  private static final com.sun.management.ThreadMXBean THREADS =
      (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final String INSERT = "INSERT INTO upload (id, content) VALUES (?, ?)";
  private static final Route ADMIN = Route.MARIADB_TEXT;

  @BeforeEach
  void createTable() throws SQLException {
    run("DROP TABLE IF EXISTS upload");
    run(
        "CREATE TABLE upload (id INT PRIMARY KEY, content LONGBLOB, words LONGTEXT CHARSET latin1) ENGINE=InnoDB");
  }

  @AfterEach
  void restoreSettings() throws SQLException {
    run("SET GLOBAL max_allowed_packet = 1073741824, max_prepared_stmt_count = DEFAULT");
  }

  /** TLS makes garbage of its own. */
  static Stream<Route> withoutTls() {
    return Stream.concat(
        Route.eachText(), Route.all().filter(it -> it.name().endsWith("PREPARED")));
  }

  @ParameterizedTest
  @MethodSource("withoutTls")
  void everyKindOfValueTakesLittleHeap(Route route) throws Exception {
    byte[] bytes = noise(1, 17 * MIB);
    String text = "é語 and 'more' ".repeat(MIB / 2);
    try (Connection connection = route.connectDirectly("");
        NativeBlob blob = new NativeBlob(bytes);
        NativeClob clob = new NativeClob(text);
        PreparedStatement insert = connection.prepareStatement("SELECT CRC32(?)")) {
      List<Object> values =
          List.of(
              blob,
              bytes,
              blob,
              new MariaDbBlob(bytes),
              new ByteArrayInputStream(bytes),
              text,
              clob,
              new StringReader(text));
      for (int turn = 0; turn < values.size(); turn++) {
        Object value = values.get(turn);
        boolean isText = turn >= 5;
        long before = THREADS.getCurrentThreadAllocatedBytes();
        insert.setObject(1, value);
        try (ResultSet row = insert.executeQuery()) {
          long allocated = THREADS.getCurrentThreadAllocatedBytes() - before;
          row.next();
          assertEquals(crcOf(isText ? text.getBytes(UTF_8) : bytes), row.getLong(1));
          // The first loads the classes.
          assertTrue(
              turn == 0 || allocated < (route.isMySql() ? 8L : 1L) * MIB,
              value.getClass() + " took " + allocated);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void theUsualPacketLimitTakesZerosAndRefusesMoreWithoutLosingTheTransaction(Route route)
      throws Exception {
    run("SET GLOBAL max_allowed_packet = 16777216");
    try (Connection connection = route.connectDirectly("");
        PreparedStatement insert = connection.prepareStatement(INSERT);
        PreparedStatement measure = connection.prepareStatement("SELECT LENGTH(?)")) {
      connection.setAutoCommit(false);
      insert.setInt(1, 1);
      insert.setBytes(2, new byte[9 * MIB]);
      assertEquals(1, insert.executeUpdate());

      byte[] tooLarge = new byte[17 * MIB];
      insert.setInt(1, 2);
      for (Object value :
          List.of(tooLarge, new NativeBlob(tooLarge), "é".repeat(tooLarge.length / 2))) {
        insert.setObject(2, value);
        assertRefused(
            "54000",
            insert::executeUpdate,
            "17825792 bytes",
            "max_allowed_packet is 16777216",
            "Raise");
        assertRefused("54000", insert::addBatch, "17825792 bytes");
      }
      insert.setBinaryStream(2, new ByteArrayInputStream(tooLarge), tooLarge.length);
      boolean heedsLength = !(route.isOnMySqlsRelease8() && route.isPrepared());
      assertRefused("54000", insert::executeUpdate, heedsLength ? "17825792 bytes" : "at least");
      insert.setBinaryStream(2, new ByteArrayInputStream(tooLarge));
      assertRefused("54000", insert::executeUpdate, "at least");
      if (route.name().endsWith("TEXT")) {
        measure.setString(1, "'".repeat(9 * MIB));
        assertRefused("54000", measure::executeQuery, "The statement has", "max_allowed_packet");
      }
      connection.commit();
    }
    assertEquals(List.of(crcOf(new byte[9 * MIB])), storedChecksums());
  }

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void aStreamIsWholeWhenItsStatementRunsAgain(Route route) throws Exception {
    long before = neverFreed();
    List<Long> expected = new ArrayList<>(List.of(0L));
    run("INSERT INTO upload VALUES (0, '', '')");
    try (Connection connection = route.connectDirectly("");
        PreparedStatement insert = connection.prepareStatement(INSERT)) {
      for (int length : new int[] {5, MIB}) {
        insert.setInt(1, 0);
        insert.setBinaryStream(
            2,
            new SequenceInputStream(
                new ByteArrayInputStream(noise(1, length)), InputStream.nullInputStream()));
        assertThrows(SQLIntegrityConstraintViolationException.class, insert::executeUpdate);
        insert.setInt(1, length);
        assertEquals(1, insert.executeUpdate());
        expected.add(crcOf(noise(1, length)));
      }
    }
    assertEquals(expected, storedChecksums());
    assertEquals(before, neverFreed());
  }

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void aSourceThatFailsStoresNothingAndNothingLeaks(Route route) throws Exception {
    long before = neverFreed();
    try (Connection connection = route.connectDirectly("&cachePrepStmts=false")) {
      try (PreparedStatement insert = connection.prepareStatement(INSERT)) {
        insert.setInt(1, 1);
        for (int goodBytes : new int[] {10, MIB}) {
          insert.setBinaryStream(2, failingAfter(goodBytes));
          assertRefused("58030", insert::executeUpdate, "hung up");
          assertRefused("HY010", insert::executeUpdate, "Set the parameter anew");
          insert.setCharacterStream(2, new InputStreamReader(failingAfter(goodBytes), UTF_8));
          assertRefused("58030", insert::addBatch, "hung up");
        }
        assertEquals(0, insert.executeBatch().length);
        insert.setBinaryStream(2, new ByteArrayInputStream(noise(2, MIB)));
        insert.executeUpdate();
        insert.addBatch();
      }
      assertEquals(counter(connection, "Com_stmt_prepare"), counter(connection, "Com_stmt_close"));
      assertEquals(
          route.isPrepared() || !MariaDbServer.isMySql(),
          counter(connection, "Com_stmt_send_long_data") > 1);
    }
    assertEquals(List.of(crcOf(noise(2, MIB))), storedChecksums());
    assertEquals(before, neverFreed());
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_TEXT)
  void theValueGoesInTheQueryIfTheServerWillNotPrepareOrTheOptionSaysSo(Route route)
      throws Exception {
    for (String option : List.of("&nativeblob.send=driver", "")) {
      try (Connection connection = route.connectDirectly(option);
          PreparedStatement insert = connection.prepareStatement(INSERT)) {
        insert.setInt(1, option.length());
        insert.setBlob(2, new NativeBlob(noise(3, MIB)));
        assertEquals(1, insert.executeUpdate());
        assertEquals(0, counter(connection, "Com_stmt_send_long_data"));
      }
      run("SET GLOBAL max_prepared_stmt_count = 0");
    }
    assertEquals(Collections.nCopies(2, crcOf(noise(3, MIB))), storedChecksums());
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void theDriversOwnStatementNeverHoldsAToken(Route route) throws Exception {
    Class<? extends PreparedStatement> drivers =
        Class.forName(
                route.isMySql()
                    ? "com.mysql.cj.jdbc.JdbcPreparedStatement"
                    : "org.mariadb.jdbc.BasePreparedStatement")
            .asSubclass(PreparedStatement.class);
    try (Connection connection = route.connectDirectly("");
        PreparedStatement insert = connection.prepareStatement(INSERT)) {
      insert.setInt(1, 1);
      insert.setBinaryStream(2, new ByteArrayInputStream(noise(4, MIB)));
      insert.addBatch();
      assertState("0A000", () -> insert.unwrap(drivers));
      insert.executeBatch();
      insert.setInt(1, 2);
      assertEquals(1, insert.unwrap(drivers).executeUpdate());
    }
    assertEquals(Collections.nCopies(2, crcOf(noise(4, MIB))), storedChecksums());
  }

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void textIsConvertedToItsColumnsCharacterSet(Route route) throws Exception {
    for (String url :
        List.of(Route.direct(route.url()), route.url().replace("jdbc:", "jdbc:nativeblob:"))) {
      try (Connection connection = DriverManager.getConnection(url);
          PreparedStatement write =
              connection.prepareStatement("REPLACE INTO upload (id, words) VALUES (1, ?)");
          Statement statement =
              connection.createStatement(
                  ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_UPDATABLE)) {
        for (String text :
            List.of("café", "café".repeat(url.contains("direct") ? 500_000 : 50_000))) {
          NativeClob clob = new NativeClob("tea" + text.substring(3));
          write.setClob(1, clob);
          clob.setString(1, "caf");
          write.executeUpdate();
          ResultSet row = statement.executeQuery("SELECT id, words FROM upload");
          row.next();
          assertEquals(text, row.getString(2));
          row.updateClob(2, new NativeClob("thé"));
          row.updateRow();
          row.refreshRow();
          assertEquals("thé", row.getString(2));
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_TEXT)
  void aTimeoutEndsAnUploadThatWaitsForALock(Route route) throws Exception {
    try (Connection holder = route.bare("");
        Connection connection = route.connectDirectly("");
        PreparedStatement insert = connection.prepareStatement(INSERT)) {
      holder.setAutoCommit(false);
      holder.createStatement().execute("INSERT INTO upload (id) VALUES (1)");
      insert.setInt(1, 1);
      insert.setBytes(2, noise(5, MIB));
      // Connector/J before 3.5 leaves a MySQL server's queries without a timeout.
      insert.setQueryTimeout(1);
      connection.createStatement().execute("SET innodb_lock_wait_timeout = 5");
      SQLException ended = assertThrows(SQLException.class, insert::executeUpdate);
      assertTrue(ended instanceof SQLTimeoutException || MariaDbServer.isMySql(), ended::toString);
      holder.rollback();
      insert.setQueryTimeout(0);
      assertEquals(1, insert.executeUpdate());
    }
  }

  @ParameterizedTest
  @MethodSource("withoutTls")
  void aBatchFarLargerThanTheHeapAndThePacketLimit(Route route) throws Exception {
    run("SET GLOBAL max_allowed_packet = 16777216");
    ChildJvm.of(Child.class)
        .flags("-Xmx64m", "-XX:+ExitOnOutOfMemoryError")
        .arguments(Route.direct(route.url()) + "&rewriteBatchedStatements=" + route.isMySql())
        .run()
        .requireSuccess();
    assertEquals(
        IntStream.range(0, 100).mapToObj(seed -> crcOf(noise(seed, MIB))).toList(),
        storedChecksums());
  }

  private static InputStream failingAfter(int count) {
    return new SequenceInputStream(
        new ByteArrayInputStream(new byte[count]),
        new InputStream() {
          @Override
          public int read() throws IOException {
            throw new IOException("The client hung up");
          }

          @Override
          public int read(byte[] target, int offset, int length) throws IOException {
            return read();
          }
        });
  }

  private static long counter(Connection connection, String name) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery("SHOW SESSION STATUS LIKE '" + name + "'")) {
      row.next();
      return row.getLong(2);
    }
  }

  private static List<Long> storedChecksums() throws SQLException {
    List<Long> checksums = new ArrayList<>();
    try (Connection connection = ADMIN.bare("");
        ResultSet rows =
            connection
                .createStatement()
                .executeQuery("SELECT CRC32(content) FROM upload ORDER BY id")) {
      while (rows.next()) {
        checksums.add(rows.getLong(1));
      }
    }
    return checksums;
  }

  private static long crcOf(byte[] bytes) {
    CRC32 checksum = new CRC32();
    checksum.update(bytes);
    return checksum.getValue();
  }

  private static void run(String sql) throws SQLException {
    try (Connection connection = ADMIN.bare("")) {
      connection.createStatement().execute(sql);
    }
  }

  static final class Child {
    private Child() {}

    public static void main(String[] arguments) throws SQLException {
      try (Connection connection = DriverManager.getConnection(arguments[0]);
          PreparedStatement insert = connection.prepareStatement(INSERT)) {
        for (int id = 0; id < 100; id++) {
          insert.setInt(1, id);
          insert.setBlob(2, new NativeBlob(noise(id, MIB)));
          insert.addBatch();
        }
        int[] counts = insert.executeBatch();
        assertEquals(
            100,
            IntStream.of(counts).filter(it -> it == 1 || it == Statement.SUCCESS_NO_INFO).count());
      }
    }
  }
}
