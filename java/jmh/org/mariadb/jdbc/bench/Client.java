package org.mariadb.jdbc.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.mariadb.jdbc.bench.Units.KIB;
import static org.mariadb.jdbc.bench.Units.MIB;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;

/**
 * Does one kind of work at each call, and checks the answer. As under Hibernate, it frees no value.
 */
public final class Client implements Callable<Long>, Runnable {
  private static final long MILLION = 1_000_000;
  private static final String WORD = "WARRANTIES";

  /** What the table holds. */
  private enum Rows {
    NONE(1, 1),
    BINARY_3M(1, 3 * MIB),
    BINARY_12K(250, 12_000),
    BINARY_12K_MANY(2500, 12_000),
    ASCII_3M(1, 3 * MIB),
    MIXED_3M(1, 3 * MIB),
    TEXT_12K(250, 12_000),
    TEXT_200(5000, 200);

    final int count;
    final int length;

    Rows(int count, int length) {
      this.count = count;
      this.length = length;
    }
  }

  private final byte[] bytes = new byte[8 * KIB];
  private final char[] chars = new char[8 * KIB];
  private final byte[] upload = Data.RANDOM.bytes(4 * MIB);
  private final SplittableRandom random = new SplittableRandom();
  private final String action;
  private final String table;
  private final Connection[] connections;
  private final long expected;

  /**
   * It stays connected for good.
   *
   * @param work the rows, the action, and any of {@code wrapped} (without direct), {@code prepared}
   *     (the bare side has useServerPrepStmts), {@code mysqlDriver} and {@code mysqlServer}
   */
  public Client(String work, boolean isOurs) throws Exception {
    for (String driver :
        List.of(
            "org.mariadb.jdbc.Driver",
            "com.mysql.cj.jdbc.Driver",
            "org.mariadb.jdbc.nativeblob.NativeBlobDriver")) {
      Class.forName(driver);
    }
    List<String> words = List.of(work.split(" "));
    Rows rows = Rows.valueOf(words.get(0));
    action = words.get(1);
    table = isOurs ? "ours" : "bare";
    // A short query's time trebles with the core that its server thread is on, so it asks many.
    connections = new Connection[action.startsWith("oneRow") ? 32 : 1];
    for (int i = 0; i < connections.length; i++) {
      connections[i] = DriverManager.getConnection(urlFor(words, isOurs));
    }
    String text =
        ClobBench.words(
                rows == Rows.MIXED_3M ? ClobBench.Text.MIXED : ClobBench.Text.ASCII, rows.length)
            .substring(0, rows.length);
    fill(rows, text);
    expected =
        action.equals("search")
            ? Pattern.compile(WORD).matcher(text).results().count()
            : (long) rows.count * rows.length;
  }

  static String urlFor(List<String> words, boolean isOurs) {
    String url =
        System.getProperty(words.contains("mysqlServer") ? Bench.MYSQL_URL : Bench.MARIADB_URL);
    url =
        words.contains("mysqlDriver")
            ? url.replace(":mariadb:", ":mysql:") + "&sslMode=DISABLED"
            : url;
    if (isOurs) {
      return url.replace("jdbc:", "jdbc:nativeblob:")
          + (words.contains("wrapped") ? "" : "&nativeblob.load=direct");
    }
    return url + (words.contains("prepared") ? "&useServerPrepStmts=true" : "");
  }

  @Override
  public Long call() throws SQLException, IOException {
    Connection connection = connections[random.nextInt(connections.length)];
    return switch (action) {
      case "millionRows" ->
          Check.equal(
              sumOver(connection, "SELECT seq, 1, 2 FROM seq_1_to_" + MILLION),
              MILLION * (MILLION + 1) / 2 + 3 * MILLION);
      case "oneRow" -> readOneRow(connection);
      case "insert", "oneRowInsert" -> insert(connection);
      default -> Check.equal(sumOver(connection, "SELECT content FROM " + table), expected);
    };
  }

  /** Runs between turns, and is not timed. */
  @Override
  public void run() {
    try (Statement statement = connections[0].createStatement()) {
      if (action.equals("insert")) {
        statement.execute("TRUNCATE " + table);
      }
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private void fill(Rows rows, String text) throws SQLException {
    boolean isText =
        rows != Rows.NONE && !rows.name().startsWith("BINARY") && !action.equals("search");
    try (Statement statement = connections[0].createStatement()) {
      statement.execute("DROP TABLE IF EXISTS " + table);
      statement.execute(
          "CREATE TABLE "
              + table
              + " (number INT, content "
              + (isText ? "LONGTEXT" : "LONGBLOB")
              + ") ENGINE=InnoDB");
    }
    try (PreparedStatement insert =
        connections[0].prepareStatement("INSERT INTO " + table + " VALUES (0, ?)")) {
      insert.setString(1, text);
      for (int row = 0; row < rows.count; row++) {
        insert.executeUpdate();
      }
    }
  }

  private long insert(Connection connection) throws SQLException {
    try (PreparedStatement insert =
        connection.prepareStatement("INSERT INTO " + table + " VALUES (?, ?)")) {
      insert.setInt(1, 7);
      if (action.equals("insert")) {
        insert.setBinaryStream(2, new ByteArrayInputStream(upload), upload.length);
      } else {
        insert.setString(2, "a name");
      }
      return Check.equal(insert.executeUpdate(), 1);
    }
  }

  private static long readOneRow(Connection connection) throws SQLException {
    try (PreparedStatement select = connection.prepareStatement("SELECT ?, 'a name'")) {
      select.setInt(1, 7);
      try (ResultSet row = select.executeQuery()) {
        row.next();
        return Check.equal(row.getInt(1) + row.getString(2).length(), 13);
      }
    }
  }

  private long sumOver(Connection connection, String sql) throws SQLException, IOException {
    long sum = 0;
    try (Statement select = connection.createStatement();
        ResultSet rows = select.executeQuery(sql)) {
      while (rows.next()) {
        sum +=
            switch (action) {
              case "millionRows" -> rows.getLong(1) + rows.getInt(2) + rows.getShort(3);
              case "getBytes" -> rows.getBytes(1).length;
              case "getString" -> rows.getString(1).length();
              case "getBlob" -> count(rows.getBlob(1).getBinaryStream());
              case "getClob" -> count(rows.getClob(1).getCharacterStream());
              case "getCharacterStream" -> count(rows.getCharacterStream(1));
              default -> search(rows.getBlob(1));
            };
      }
    }
    return sum;
  }

  private long count(InputStream in) throws IOException {
    long total = 0;
    for (int count = in.read(bytes); count != -1; count = in.read(bytes)) {
      total += count;
    }
    return total;
  }

  private long count(Reader in) throws IOException {
    long total = 0;
    for (int count = in.read(chars); count != -1; count = in.read(chars)) {
      total += count;
    }
    return total;
  }

  private static long search(Blob blob) throws SQLException {
    byte[] word = WORD.getBytes(US_ASCII);
    long count = 0;
    for (long at = blob.position(word, 1); at != -1; at = blob.position(word, at + 1)) {
      count++;
    }
    return count;
  }
}
