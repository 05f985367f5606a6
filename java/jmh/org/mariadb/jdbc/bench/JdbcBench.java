package org.mariadb.jdbc.bench;

import static org.mariadb.jdbc.bench.Units.KIB;
import static org.mariadb.jdbc.bench.Units.MIB;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Connector/J against a real MariaDB on loopback, bare, wrapped and loading directly. */
@State(Scope.Thread)
public class JdbcBench {
  static final String URL_PROPERTY = "bench.url";

  private static final long ROWS = 1_000_000;
  private static final String WORD = "WARRANTIES";

  @Param("true")
  public boolean wrapped;

  @Param("false")
  public boolean direct;

  private final byte[] piece = new byte[8 * KIB];
  private final byte[] word = WORD.getBytes(StandardCharsets.ISO_8859_1);
  private Connection connection;
  private long matches;

  @Setup
  public void prepare() throws SQLException, IOException {
    String url = System.getProperty(URL_PROPERTY) + (direct ? "&nativeblob.load=direct" : "");
    connection =
        DriverManager.getConnection(wrapped ? url.replace("jdbc:", "jdbc:nativeblob:") : url);
    byte[] text = Data.TEXT.bytes(4 * MIB);
    matches =
        Pattern.compile(WORD)
            .matcher(new String(text, StandardCharsets.ISO_8859_1))
            .results()
            .count();
    try (PreparedStatement create =
        connection.prepareStatement(
            "CREATE OR REPLACE TABLE document (content LONGBLOB) SELECT ? AS content")) {
      create.setBytes(1, text);
      create.execute();
    }
  }

  @TearDown
  public void close() throws SQLException {
    connection.close();
  }

  @Benchmark
  public long millionRows() throws SQLException {
    long sum = 0;
    try (Statement select = connection.createStatement();
        ResultSet rows = select.executeQuery("SELECT seq, 1, 2 FROM seq_1_to_" + ROWS)) {
      while (rows.next()) {
        sum += rows.getLong(1) + rows.getInt(2) + rows.getShort(3);
      }
    }
    return Check.equal(sum, ROWS * (ROWS + 1) / 2 + 3 * ROWS);
  }

  @Benchmark
  public long oneRow() throws SQLException {
    try (PreparedStatement select = connection.prepareStatement("SELECT ?, 'a name'")) {
      select.setInt(1, 7);
      try (ResultSet row = select.executeQuery()) {
        row.next();
        return Check.equal(row.getInt(1) + row.getString(2).length(), 13);
      }
    }
  }

  @Benchmark
  public long selectAndStream() throws SQLException, IOException {
    return select(
        row -> {
          Blob blob = row.getBlob(1);
          long total = 0;
          try (InputStream in = blob.getBinaryStream()) {
            for (int count = in.read(piece); count != -1; count = in.read(piece)) {
              total += count;
            }
          }
          blob.free();
          return Check.equal(total, 4 * MIB);
        });
  }

  @Benchmark
  public long selectAndSearch() throws SQLException, IOException {
    return select(
        row -> {
          Blob blob = row.getBlob(1);
          long count = 0;
          for (long at = blob.position(word, 1); at != -1; at = blob.position(word, at + 1)) {
            count++;
          }
          blob.free();
          return Check.equal(count, matches);
        });
  }

  /** The part of {@link #selectAndSearch} that no Blob can shorten. */
  @Benchmark
  public long selectOnly() throws SQLException, IOException {
    return select(row -> Check.equal(row.getRow(), 1));
  }

  private long select(RowReader reader) throws SQLException, IOException {
    try (Statement select = connection.createStatement();
        ResultSet row = select.executeQuery("SELECT content FROM document")) {
      row.next();
      return reader.read(row);
    }
  }

  private interface RowReader {
    long read(ResultSet row) throws SQLException, IOException;
  }
}
