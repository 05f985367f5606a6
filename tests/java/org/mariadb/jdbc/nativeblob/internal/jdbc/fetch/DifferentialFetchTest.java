package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.NativeBlobs;
import org.mariadb.jdbc.nativeblob.internal.jdbc.fetch.QueryGenerator.Case;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Database;

/**
 * Runs generated queries through {@code fetch}, with the same query on the bare driver as judge.
 */
@SuppressWarnings("EnumOrdinal") // It only gives each driver a seed of its own.
@Tag("server")
class DifferentialFetchTest {
  private static final String VALUE = "value ";
  private static final String ERROR = "error ";
  private static final String NO_ROW = ERROR + "02000";
  private static final String SEVERAL = ERROR + "21000";
  private static final Set<Integer> BINARY_TYPES =
      Set.of(Types.BLOB, Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY);

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(MARIADB|MYSQL).*")
  void givesWhatThePlainQueryGives(Database database) throws SQLException {
    compare(database, database.ordinal(), 250);
  }

  @Tag("soak")
  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(MARIADB|MYSQL).*")
  void givesWhatThePlainQueryGivesInManyMoreCases(Database database) throws SQLException {
    compare(database, 1000 + database.ordinal(), 5000);
  }

  private static void compare(Database database, long seed, int count) throws SQLException {
    String table = "generated_" + seed;
    QueryGenerator generator = new QueryGenerator(seed, table);
    List<String> differences = new ArrayList<>();
    int values = 0;
    try (Connection connection = database.bareDataSource(options(database)).getConnection();
        Statement session = connection.createStatement()) {
      QueryGenerator.createTable(connection, table);
      for (int i = 0; i < count; i++) {
        Case query = generator.next();
        session.execute(QueryGenerator.defaultSettings());
        if (!query.settings().isEmpty()) {
          session.execute("SET " + query.settings());
        }
        List<String> expected = plain(connection, query);
        String actual = fetched(connection, query);
        if (!expected.contains(actual)) {
          differences.add("%s%n  plain: %s%n  fetch: %s%n".formatted(query, expected, actual));
        }
        values += actual.startsWith(VALUE) ? 1 : 0;
      }
      session.execute("DROP TABLE " + table);
    }
    assertEquals(List.of(), differences);
    assertTrue(values > count / 3, "only " + values + " queries had a value to compare");
  }

  /**
   * A cached statement keeps the SQL mode and parameter types of its first use, so the judge would
   * contradict itself. MySQL's driver would convert text by tables that differ from the server's.
   */
  private static String options(Database database) {
    return database.name().startsWith("MYSQL")
        ? "&characterSetResults=UTF-8"
        : "&cachePrepStmts=false";
  }

  /** Returns the outcomes that count as the same. */
  private static List<String> plain(Connection connection, Case query) {
    try (PreparedStatement statement = connection.prepareStatement(query.sql())) {
      for (int i = 0; i < query.parameters().size(); i++) {
        statement.setObject(i + 1, query.parameters().get(i));
      }
      try (ResultSet rows = statement.executeQuery()) {
        if (rows.getMetaData().getColumnCount() > 1) {
          return List.of(SEVERAL);
        }
        if (!rows.next()) {
          return List.of(NO_ROW);
        }
        List<String> value = valueOf(rows);
        return rows.next() ? List.of(SEVERAL) : value;
      }
    } catch (SQLException e) {
      return List.of(ERROR + e.getSQLState());
    }
  }

  private static List<String> valueOf(ResultSet row) throws SQLException {
    ResultSetMetaData column = row.getMetaData();
    boolean bits = column.getColumnTypeName(1).equals("BIT") && column.getPrecision(1) > 1;
    if (bits || BINARY_TYPES.contains(column.getColumnType(1))) {
      return List.of(describe(row.getBytes(1)));
    }
    String text = row.getString(1);
    String decoded = describe(text == null ? null : Bytes.of(text));
    // Some functions give ill-formed UTF-8, which getString repairs and getBytes does not.
    boolean repaired = text != null && text.contains("\uFFFD");
    return repaired ? List.of(decoded, describe(row.getBytes(1))) : List.of(decoded);
  }

  private static String fetched(Connection connection, Case query) {
    try (NativeBlob blob =
        NativeBlobs.fetch(connection, query.sql(), query.parameters().toArray())) {
      return describe(blob == null ? null : Bytes.of(blob));
    } catch (SQLException e) {
      return ERROR + e.getSQLState();
    }
  }

  private static String describe(byte @Nullable [] value) {
    if (value == null) {
      return "NULL";
    }
    String start = HexFormat.of().formatHex(value, 0, Math.min(value.length, 24));
    return VALUE
        + "of %d bytes, hash %x: %s".formatted(value.length, Arrays.hashCode(value), start);
  }
}
