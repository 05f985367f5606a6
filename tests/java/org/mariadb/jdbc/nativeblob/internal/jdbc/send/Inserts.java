package org.mariadb.jdbc.nativeblob.internal.jdbc.send;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mariadb.jdbc.MariaDbBlob;
import org.mariadb.jdbc.MariaDbClob;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DirectLoading;
import org.mariadb.jdbc.testing.Route;

/** Generates a table, and statements that write to it with parameters of every type. */
final class Inserts {
  /** Any of these takes any value of {@link #smallValue}, unless a strict mode objects. */
  private static final List<String> SMALL_COLUMNS =
      List.of(
          "DOUBLE",
          "FLOAT",
          "DECIMAL(30,12)",
          "BIGINT",
          "TINYINT UNSIGNED",
          "VARCHAR(60)",
          "VARBINARY(60)",
          "VARCHAR(60) CHARSET latin1",
          "DATETIME(6)",
          "TIME(3)",
          "DATE",
          "TEXT");

  private static final List<String> LARGE_COLUMNS =
      List.of(
          "LONGBLOB",
          "BLOB",
          "TINYBLOB",
          "VARBINARY(9000)",
          "LONGTEXT",
          "TEXT CHARSET latin1",
          "TEXT CHARSET utf8mb3",
          "TEXT CHARSET utf16",
          "TEXT CHARSET cp1251",
          "VARCHAR(300)");

  private static final List<String> EXPRESSIONS =
      List.of(
          "?",
          "?",
          "?",
          "?",
          "?",
          "?",
          "CONCAT(?, 'x?')",
          "CHAR_LENGTH(?)",
          "UPPER(?)",
          "COLLATION(?)",
          "IFNULL(?, '')",
          "(?)");

  private final Random random;
  private final Route route;
  private final List<Boolean> isLarge = new ArrayList<>();
  private final String mode;

  /** The mode and the table, to show beside a difference. */
  final StringBuilder log = new StringBuilder();

  Inserts(Random random, Route route, String mode) {
    this.random = random;
    this.route = route;
    this.mode = mode;
  }

  void createTable(Connection connection) throws SQLException {
    StringBuilder columns = new StringBuilder("id INT AUTO_INCREMENT PRIMARY KEY, tag INT UNIQUE");
    for (int column = 0; column < 2 + random.nextInt(5); column++) {
      isLarge.add(column == 0 || random.nextInt(3) == 0);
      columns
          .append(", c")
          .append(column)
          .append(' ')
          .append(pick(isLarge.get(column) ? LARGE_COLUMNS : SMALL_COLUMNS));
    }
    log.append(mode).append(columns.substring(columns.indexOf(", c0")));
    try (Statement statement = connection.createStatement()) {
      statement.execute("DROP TEMPORARY TABLE IF EXISTS sent");
      statement.execute("CREATE TEMPORARY TABLE sent (" + columns + ")");
    }
  }

  /** Returns a statement whose parameters are the columns, and then the tag. */
  String sql() {
    boolean isPlain = random.nextInt(4) > 0;
    List<String> names =
        IntStream.range(0, isLarge.size()).mapToObj(column -> "c" + column).toList();
    List<String> values =
        isLarge.stream().map(large -> large && !isPlain ? pick(EXPRESSIONS) : "?").toList();
    String row =
        "sent (" + String.join(", ", names) + ", tag) VALUES (" + String.join(",", values) + ", ?)";
    String assignments =
        IntStream.range(0, names.size())
            .mapToObj(i -> names.get(i) + " = " + values.get(i))
            .collect(Collectors.joining(", "));
    return pick(
        List.of(
            "INSERT INTO " + row,
            "INSERT INTO " + row,
            "/* it's a ? */ insert ignore into " + row,
            "REPLACE INTO " + row,
            "INSERT INTO " + row + " ON DUPLICATE KEY UPDATE c0 = VALUES(c0)",
            "INSERT INTO sent SET " + assignments + ", tag = ?",
            "UPDATE sent SET " + assignments + " WHERE tag <= ?"));
  }

  /** Gives each stored value's bytes, which no driver has to parse. */
  String select() {
    return IntStream.range(0, isLarge.size())
        .mapToObj(column -> ", HEX(CONCAT(c" + column + "))")
        .collect(Collectors.joining("", "SELECT id, tag", " FROM sent ORDER BY id"));
  }

  void bind(PreparedStatement statement) throws SQLException {
    for (int column = 0; column < isLarge.size(); column++) {
      if (!isLarge.get(column)) {
        statement.setObject(column + 1, smallValue());
      } else if (random.nextInt(12) == 0) {
        statement.setNull(column + 1, Types.BLOB);
      } else if (random.nextBoolean()) {
        bindBytes(statement, column + 1);
      } else {
        bindText(statement, column + 1);
      }
    }
    statement.setInt(isLarge.size() + 1, random.nextInt(25));
  }

  private Object smallValue() {
    long millis = 1_700_000_000_000L + random.nextInt();
    return switch (random.nextInt(11)) {
      case 0 -> random.nextInt(100) / 10f;
      case 1 -> random.nextGaussian() * Math.pow(10, random.nextInt(16) - 8);
      case 2 -> BigDecimal.valueOf(random.nextInt(), 4);
      case 3 -> random.nextInt(200);
      case 4 -> random.nextBoolean();
      case 5 -> new Timestamp(millis);
      case 6 -> LocalDateTime.ofEpochSecond(millis / 1000, 120_000_000, ZoneOffset.UTC);
      case 7 -> LocalDate.ofEpochDay(random.nextInt(20_000));
      case 8 -> pick(List.of("12", "it's ?", "\\", "é", "2020-02-02", "/* ( --"));
      case 9 -> new byte[] {'1', '\''};
      default -> null;
    };
  }

  private void bindBytes(PreparedStatement statement, int index) throws SQLException {
    byte[] bytes = text().getBytes(UTF_8);
    if (random.nextInt(3) == 0) {
      random.nextBytes(bytes);
    }
    InputStream in = new ByteArrayInputStream(bytes);
    switch (random.nextInt(10)) {
      case 0 -> statement.setBytes(index, bytes);
      case 1 -> statement.setObject(index, bytes);
      case 2 -> statement.setObject(index, bytes, Types.LONGVARBINARY);
      case 3 -> statement.setBinaryStream(index, in);
      case 4 -> statement.setBinaryStream(index, in, Math.max(1, bytes.length - random.nextInt(3)));
      case 5 -> statement.setBlob(index, in, bytes.length + 5L);
      case 6 -> statement.setAsciiStream(index, in);
      case 7 -> statement.setBlob(index, new MariaDbBlob(bytes));
      default -> statement.setBlob(index, new NativeBlob(bytes));
    }
  }

  /**
   * MySQL's driver alone sends all text but a string as bytes, so there its setString is the judge.
   */
  private void bindText(PreparedStatement statement, int index) throws SQLException {
    String text = text();
    if (route.isMySql() && mode.contains("BACKSLASH")) {
      text =
          text.replaceAll(
              "[\\x00\\n\\r\\x1a'\"\\\\]", "_"); // Or its setString would send bytes too.
    }
    int setter = random.nextInt(8);
    if (route.isMySql() && !statement.getConnection().isWrapperFor(DirectLoading.class)) {
      setter = 0;
    }
    switch (setter) {
      case 0 -> statement.setString(index, text);
      case 1 -> statement.setObject(index, text, Types.VARCHAR);
      case 2 -> statement.setCharacterStream(index, new StringReader(text));
      case 3 ->
          statement.setCharacterStream(
              index, new StringReader(route.isMySql() ? text : text + "cut"), text.length());
      case 4 -> statement.setClob(index, new MariaDbClob(text.getBytes(UTF_8)));
      case 5 -> statement.setNClob(index, new StringReader(text));
      default -> statement.setClob(index, new NativeClob(text));
    }
  }

  private String text() {
    String alphabet = pick(List.of("abc", "a'\\\"?\0\n%_", "café ü", "aé語Ж", "1"));
    StringBuilder text = new StringBuilder(random.nextInt(9) == 0 ? "😀" : "x");
    for (int left = pick(List.of(3, 31, 32, 63, 64, 65, 200, 2500)); left > 0; left--) {
      text.append(alphabet.charAt(random.nextInt(alphabet.length())));
    }
    return text.toString();
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
