package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;
import static org.mariadb.jdbc.testing.Fixtures.content;
import static org.mariadb.jdbc.testing.Fixtures.noise;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.io.StringReader;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.MariaDbServer;
import org.mariadb.jdbc.testing.OddStream;
import org.mariadb.jdbc.testing.Route;

/** A statement stores the bytes that it was given, or fails. */
@Tag("direct")
class GivenBytesTest {
  private static final String INSERT = "INSERT INTO given VALUES (?, ?)";
  private static final byte[] VALUE = noise(1, 300_000);

  @BeforeEach
  void createTable() throws SQLException {
    run("DROP TABLE IF EXISTS given");
    run("CREATE TABLE given (id INT PRIMARY KEY, content LONGBLOB)");
    run("INSERT INTO given VALUES (0, '')");
  }

  @Test
  void mySqlsDriverRewindsABufferedStreamForARetryOnAnotherConnection() throws SQLException {
    InputStream in = buffered(VALUE);
    assertRefused("23000", () -> insert(Route.MYSQL_TEXT, 0, in, VALUE.length));
    insert(Route.MYSQL_TEXT, 1, in, VALUE.length);
    assertArrayEquals(VALUE, stored(1));
  }

  @Test
  void itDoesSoForALongerPartToo() throws SQLException {
    InputStream in = buffered(VALUE);
    insert(Route.MYSQL_TEXT, 1, in, 100_000);
    insert(Route.MYSQL_TEXT, 2, in, VALUE.length);
    assertArrayEquals(Arrays.copyOf(VALUE, 100_000), stored(1));
    assertArrayEquals(VALUE, stored(2));
  }

  @ParameterizedTest
  @ValueSource(ints = {MIB + 100_000, 3 * MIB})
  void aStreamThatIsTooLongToRewindIsRefusedTheSecondTime(int firstLength) throws SQLException {
    InputStream in = buffered(noise(2, 3 * MIB));
    insert(Route.MYSQL_TEXT, 1, in, firstLength);
    assertRefused("HY010", () -> insert(Route.MYSQL_TEXT, 2, in, 3 * MIB), "has been read before");
  }

  @ParameterizedTest
  @EnumSource
  void anOddStreamIsReadToItsEnd(OddStream kind, @TempDir Path folder) throws Exception {
    for (byte[] value : List.of(noise(3, 20_000), VALUE)) {
      try (InputStream in = kind.of(value, folder)) {
        insert(Route.MARIADB_TEXT, value.length, in, value.length);
      }
      assertArrayEquals(value, stored(value.length));
      try (InputStream in = kind.of(value, folder);
          NativeBlob blob = NativeBlob.fromStream(in)) {
        assertArrayEquals(value, content(blob));
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_DRIVER)
  void soIsAnOddReader(Route route) throws SQLException {
    String text = "é😀ab".repeat(20_000);
    Reader odd =
        new StringReader(text) {
          @Override
          public int read(char[] target, int offset, int length) throws IOException {
            return Math.max(super.read(target, 0, Math.min(length, 1001)), 0);
          }
        };
    try (Connection connection = route.connectDirectly("");
        PreparedStatement insert = connection.prepareStatement(INSERT)) {
      insert.setInt(1, 1);
      insert.setCharacterStream(2, odd);
      insert.executeUpdate();
    }
    assertArrayEquals(text.getBytes(UTF_8), stored(1));
  }

  @Test
  void theRestOfAStreamOfZerosDoesNotPassForItsStart() throws SQLException {
    InputStream zeros = new ByteArrayInputStream(new byte[300_000]);
    try (Connection connection = Route.MARIADB_TEXT.connectDirectly("");
        PreparedStatement insert = connection.prepareStatement(INSERT)) {
      insert.setBinaryStream(2, zeros, 100_000);
      assertThrows(SQLException.class, insert::executeUpdate); // The first parameter is missing.
    }
    assertRefused("HY010", () -> insert(Route.MARIADB_TEXT, 1, zeros, 300_000), "read before");
  }

  @Test
  void aStreamDoesNotPassForAnotherThatItEquals() throws SQLException {
    class Alike extends BufferedInputStream {
      Alike(byte[] bytes) {
        super(new ByteArrayInputStream(bytes));
      }

      @Override
      public boolean equals(Object other) {
        return other instanceof Alike;
      }

      @Override
      public int hashCode() {
        return 0;
      }
    }
    List<InputStream> streams = new ArrayList<>();
    try (Connection connection = Route.MYSQL_TEXT.connectDirectly("");
        PreparedStatement insert = connection.prepareStatement(INSERT)) {
      for (int id = 1; id <= 2; id++) {
        streams.add(new Alike(noise(id, 3 * MIB)));
        insert.setInt(1, id);
        insert.setBinaryStream(2, streams.get(id - 1));
        insert.executeUpdate();
        assertArrayEquals(noise(id, 3 * MIB), stored(id));
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_TEXT)
  void aStreamThatWaitsInABatchDoesNotPassForAnEmptyOne(Route route) throws SQLException {
    InputStream in = new SequenceInputStream(buffered(VALUE), InputStream.nullInputStream());
    try (Connection connection = route.connectDirectly("");
        PreparedStatement batch = connection.prepareStatement(INSERT)) {
      batch.setInt(1, 1);
      batch.setBinaryStream(2, in);
      batch.addBatch();
      assertRefused("HY010", () -> insert(route, 2, in, VALUE.length), "has been read before");
      batch.executeBatch();
    }
    assertArrayEquals(VALUE, stored(1));
  }

  /** Not with bytes, for which the bare driver can crash the server. */
  @ParameterizedTest
  @MethodSource(Route.EACH_TEXT)
  void aUnionOfRowsGetsAllOfItsText(Route route) throws SQLException {
    String row = MariaDbServer.isMySql() ? "SELECT %s" : "VALUES (%s)";
    String sql = ("INSERT INTO given " + row + " UNION ALL " + row).formatted("1, ?", "2, 'x'");
    try (Connection connection = route.connectDirectly("");
        PreparedStatement insert = connection.prepareStatement(sql)) {
      insert.setString(1, "y".repeat(600_000));
      assertEquals(2, insert.executeUpdate());
    }
    assertEquals(600_000, stored(1).length);
  }

  @Test
  void aReplayedTransactionStoresTheValueHoweverTheUrlAsksForReplay() throws SQLException {
    String url =
        Route.MARIADB_TEXT.url().replace("//", "sequential://")
            + "&transactionReplay=false&transactionReplay=true";
    try (Connection connection = DriverManager.getConnection(Route.direct(url));
        PreparedStatement insert = connection.prepareStatement(INSERT)) {
      ResultSet id = connection.createStatement().executeQuery("SELECT CONNECTION_ID()");
      id.next();
      connection.setAutoCommit(false);
      insert.setInt(1, 1);
      insert.setBytes(2, VALUE);
      insert.executeUpdate();
      run("KILL " + id.getLong(1));
      insert.setInt(1, 2);
      insert.executeUpdate();
      connection.commit();
    }
    assertArrayEquals(VALUE, stored(1));
  }

  @Test
  void aBatchOnAKilledConnectionGivesTheDriversOwnError() throws SQLException {
    Route route = Route.MYSQL_TEXT; // Once closed, its connection refuses getMetaData.
    List<String> errors = new ArrayList<>();
    for (Connection connection : List.of(route.bare(""), route.connectDirectly(""))) {
      try (connection) {
        ResultSet id = connection.createStatement().executeQuery("SELECT CONNECTION_ID()");
        id.next();
        PreparedStatement insert = connection.prepareStatement(INSERT);
        insert.setInt(1, 1);
        insert.setBytes(2, VALUE);
        insert.addBatch();
        run("KILL " + id.getLong(1));
        errors.add(assertThrows(SQLException.class, insert::executeBatch).getClass().getName());
      }
    }
    assertEquals(errors.get(0), errors.get(1));
  }

  @Test
  void aSecondHostWithItsOwnSocketFactoryIsRefusedAtOnce() {
    String url =
        Route.MYSQL_TEXT
            .url()
            .replaceFirst(
                "//(.*):(\\d+)/",
                "//$1:$2,address=(host=$1)(port=$2)(socketFactory=com.mysql.cj.protocol.StandardSocketFactory)/");
    assertRefused(
        "HY024",
        () -> DriverManager.getConnection(Route.direct(url)),
        "bypasses its socket factory");
  }

  @Test
  void nationalTextOnAnotherCharacterSetIsTheDriversAffair() throws SQLException {
    List<String> outcomes = new ArrayList<>();
    String options = "&characterEncoding=Cp1252";
    for (Connection connection :
        List.of(Route.MYSQL_TEXT.bare(options), Route.MYSQL_TEXT.connectDirectly(options))) {
      try (connection;
          PreparedStatement insert = connection.prepareStatement("REPLACE given VALUES (1, ?)")) {
        insert.setNCharacterStream(1, new StringReader("語".repeat(100_000)));
        insert.executeUpdate();
        outcomes.add("stored " + Arrays.hashCode(stored(1)));
      } catch (SQLException e) {
        outcomes.add(e.getMessage());
      }
    }
    assertEquals(outcomes.get(0), outcomes.get(1));
  }

  @ParameterizedTest
  @MethodSource(Route.EACH_TEXT)
  void aLoggerSeesWhatTheBareDriverShows(Route route) throws SQLException {
    List<String> shown = new ArrayList<>();
    for (Connection connection : List.of(route.bare(""), route.connectDirectly(""))) {
      try (connection;
          PreparedStatement insert = connection.prepareStatement(INSERT)) {
        insert.setInt(1, 1);
        insert.setBinaryStream(2, new ByteArrayInputStream(VALUE));
        shown.add(insert.toString().replaceAll("@\\p{XDigit}+", ""));
      }
    }
    assertEquals(shown.get(0), shown.get(1));
  }

  private static InputStream buffered(byte[] bytes) {
    return new BufferedInputStream(new ByteArrayInputStream(bytes));
  }

  private static void insert(Route route, int id, InputStream in, int length) throws SQLException {
    try (Connection connection = route.connectDirectly("");
        PreparedStatement insert = connection.prepareStatement(INSERT)) {
      insert.setInt(1, id);
      insert.setBinaryStream(2, in, length);
      insert.executeUpdate();
    }
  }

  private static byte[] stored(int id) throws SQLException {
    try (Connection connection = Route.MARIADB_TEXT.bare("");
        ResultSet row =
            connection
                .createStatement()
                .executeQuery("SELECT content FROM given WHERE id = " + id)) {
      row.next();
      return row.getBytes(1);
    }
  }

  private static void run(String sql) throws SQLException {
    try (Connection connection = Route.MARIADB_TEXT.bare("")) {
      connection.createStatement().execute(sql);
    }
  }
}
