package org.mariadb.jdbc.bench;

import static org.mariadb.jdbc.bench.Units.KIB;
import static org.mariadb.jdbc.bench.Units.MIB;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;

/** Runs one kind of query by one route at each call, and checks the answer. */
public final class Client implements Callable<Long> {
  private static final int SIZE = 4 * MIB;
  private static final long ROWS = 1_000_000;
  private static final String WORD = "WARRANTIES";

  public enum Query {
    STREAM(1, 1),
    STREAM_SMALL_VALUES(256, 1),
    SEARCH(1, 1),
    MILLION_ROWS(1, 1),
    /** Its time trebles with the core that its server thread is on, so it asks many of them. */
    ONE_ROW(1, 32);

    /** How many values share the 4 MiB. */
    final int values;

    final int connections;

    Query(int values, int connections) {
      this.values = values;
      this.connections = connections;
    }
  }

  private final byte[] piece = new byte[8 * KIB];
  private final byte[] word = WORD.getBytes(StandardCharsets.ISO_8859_1);
  private final SplittableRandom random = new SplittableRandom();
  private final Query query;
  private final Connection[] connections;
  private final long matches;

  /** Takes names, since its caller is in another class loader. It stays connected for good. */
  public Client(String routeName, String queryName) throws Exception {
    Class.forName("org.mariadb.jdbc.Driver");
    Class.forName("org.mariadb.jdbc.nativeblob.NativeBlobDriver");
    query = Query.valueOf(queryName);
    byte[] text = Data.TEXT.bytes(SIZE / query.values);
    String chars = new String(text, StandardCharsets.ISO_8859_1);
    matches = query.values * Pattern.compile(WORD).matcher(chars).results().count();
    Route.storeDocuments(text, query.values);
    connections = new Connection[query.connections];
    for (int i = 0; i < connections.length; i++) {
      connections[i] = Route.valueOf(routeName).connect();
    }
  }

  @Override
  public Long call() throws SQLException, IOException {
    Connection connection = connections[random.nextInt(connections.length)];
    return switch (query) {
      case STREAM, STREAM_SMALL_VALUES -> Check.equal(sumOver(connection, this::stream), SIZE);
      case SEARCH -> Check.equal(sumOver(connection, this::search), matches);
      case MILLION_ROWS -> readMillionRows(connection);
      case ONE_ROW -> readOneRow(connection);
    };
  }

  private static long readMillionRows(Connection connection) throws SQLException {
    long sum = 0;
    try (Statement select = connection.createStatement();
        ResultSet rows = select.executeQuery("SELECT seq, 1, 2 FROM seq_1_to_" + ROWS)) {
      while (rows.next()) {
        sum += rows.getLong(1) + rows.getInt(2) + rows.getShort(3);
      }
    }
    return Check.equal(sum, ROWS * (ROWS + 1) / 2 + 3 * ROWS);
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

  private long stream(Blob blob) throws SQLException, IOException {
    long total = 0;
    try (InputStream in = blob.getBinaryStream()) {
      for (int count = in.read(piece); count != -1; count = in.read(piece)) {
        total += count;
      }
    }
    return total;
  }

  private long search(Blob blob) throws SQLException {
    long count = 0;
    for (long at = blob.position(word, 1); at != -1; at = blob.position(word, at + 1)) {
      count++;
    }
    return count;
  }

  private static long sumOver(Connection connection, Count count) throws SQLException, IOException {
    long sum = 0;
    try (Statement select = connection.createStatement();
        ResultSet rows = select.executeQuery(Route.SELECT_DOCUMENTS)) {
      while (rows.next()) {
        Blob blob = rows.getBlob(1);
        sum += count.in(blob);
        blob.free();
      }
    }
    return sum;
  }

  private interface Count {
    long in(Blob blob) throws SQLException, IOException;
  }
}
