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
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.NativeBlobs;

/**
 * Does one kind of work at each call, and checks the answer. As under Hibernate, it frees no value
 * unless it is told to.
 */
public final class Client implements Callable<Long>, Runnable {
  private static final long MILLION = 1_000_000;
  private static final String WORD = "WARRANTIES";

  private final byte[] bytes = new byte[8 * KIB];
  private final char[] chars = new char[8 * KIB];
  private final byte[] upload;
  private final int count;
  private final boolean frees;
  private final SplittableRandom random = new SplittableRandom();
  private final String action;
  private final String table;
  private final Connection[] connections;
  private final long expected;

  /**
   * It stays connected for good.
   *
   * @param work the action, the kind of value (BINARY, ASCII or MIXED), how many and how long, and
   *     then any of {@code free}, {@code wrapped} (without direct), {@code prepared} (the bare side
   *     has useServerPrepStmts), {@code mysqlDriver}, and one of {@link Bench#SERVERS}
   */
  public Client(String work, boolean isOurs) throws Exception {
    for (String driver :
        List.of(
            "org.mariadb.jdbc.Driver",
            "com.mysql.cj.jdbc.Driver",
            "org.postgresql.Driver",
            "org.mariadb.jdbc.nativeblob.NativeBlobDriver")) {
      Class.forName(driver);
    }
    List<String> words = List.of(work.split(" "));
    action = words.get(0).equals("fetch") && !isOurs ? "getBytes" : words.get(0);
    String kind = words.get(1);
    count = Integer.parseInt(words.get(2));
    int length = Integer.parseInt(words.get(3));
    frees = words.contains("free");
    upload = Data.RANDOM.bytes(action.matches("insert|update") ? length : 1);
    boolean isPostgres = words.contains("postgres");
    int part =
        isPostgres ? MIB : length; // The server repeats it, since the heap could not hold it all.
    table = isOurs ? "ours" : "bare";
    // A short query's time trebles with the core that its server thread is on, so it asks many.
    connections = new Connection[action.startsWith("oneRow") ? 32 : 1];
    for (int i = 0; i < connections.length; i++) {
      connections[i] = DriverManager.getConnection(urlFor(words, isOurs));
    }
    String text =
        ClobBench.words(kind.equals("MIXED") ? ClobBench.Text.MIXED : ClobBench.Text.ASCII, part)
            .substring(0, part);
    fill(
        isPostgres ? "BYTEA" : kind.equals("BINARY") ? "LONGBLOB" : "LONGTEXT",
        isPostgres ? "convert_to(repeat(?, " + length / part + "), 'UTF8')" : "?",
        text);
    expected =
        action.equals("search")
            ? Pattern.compile(WORD).matcher(text).results().count()
            : (long) count * length;
  }

  static String urlFor(List<String> words, boolean isOurs) {
    String url =
        System.getProperty(
            "bench."
                + Bench.SERVERS.stream().filter(words::contains).findFirst().orElse("mariadb"));
    url =
        words.contains("mysqlDriver")
            ? url.replace(":mariadb:", ":mysql:") + "&sslMode=DISABLED"
            : url;
    if (isOurs && !words.contains("postgres")) {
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
      case "update" -> update(connection);
      case "fetch" -> fetch(connection);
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

  private void fill(String type, String value, String text) throws SQLException {
    try (Statement statement = connections[0].createStatement()) {
      statement.execute("DROP TABLE IF EXISTS " + table);
      statement.execute("CREATE TABLE " + table + " (number INT, content " + type + ")");
    }
    try (PreparedStatement insert =
        connections[0].prepareStatement("INSERT INTO " + table + " VALUES (0, " + value + ")")) {
      insert.setString(1, text);
      for (int row = action.equals("update") ? 1 : count; row > 0; row--) {
        insert.executeUpdate();
      }
    }
  }

  private long update(Connection connection) throws SQLException {
    try (PreparedStatement update =
        connection.prepareStatement("UPDATE " + table + " SET content = ? WHERE number = 0")) {
      for (int entry = 0; entry < count; entry++) {
        update.setBytes(1, upload);
        update.addBatch();
      }
      return Check.equal(IntStream.of(update.executeBatch()).sum(), count);
    }
  }

  private long fetch(Connection connection) throws SQLException {
    try (NativeBlob value = NativeBlobs.fetch(connection, "SELECT content FROM " + table)) {
      return Check.equal(Objects.requireNonNull(value).length(), expected);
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
              case "getBlob" -> read(rows.getBlob(1));
              case "getClob" -> read(rows.getClob(1).getCharacterStream());
              case "getCharacterStream" -> read(rows.getCharacterStream(1));
              default -> search(rows.getBlob(1));
            };
      }
    }
    return sum;
  }

  private long read(Blob blob) throws IOException, SQLException {
    long total = 0;
    InputStream in = blob.getBinaryStream();
    for (int found = in.read(bytes); found != -1; found = in.read(bytes)) {
      total += found;
    }
    if (frees) {
      blob.free();
    }
    return total;
  }

  private long read(Reader in) throws IOException {
    long total = 0;
    for (int found = in.read(chars); found != -1; found = in.read(chars)) {
      total += found;
    }
    return total;
  }

  private static long search(Blob blob) throws SQLException {
    byte[] word = WORD.getBytes(US_ASCII);
    long matches = 0;
    for (long at = blob.position(word, 1); at != -1; at = blob.position(word, at + 1)) {
      matches++;
    }
    return matches;
  }
}
