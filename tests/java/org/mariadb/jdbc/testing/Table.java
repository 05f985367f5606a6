package org.mariadb.jdbc.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.concurrent.atomic.AtomicInteger;
import org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper.ConnectionWrapper;
import org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper.Wrappers;

/**
 * A fresh table {@code (id, data)} and a connection to it with auto-commit off, as large objects
 * need. Its own reads and writes bypass the wrapper, so that they can check it.
 */
public final class Table implements AutoCloseable {
  private static final AtomicInteger COUNT = new AtomicInteger();

  public final String name =
      "blobs_" + ProcessHandle.current().pid() + "_" + COUNT.incrementAndGet();
  public final Connection connection;
  private final Database database;
  private final Connection bare;
  private final String type;

  public Table(Database database, String... settings) throws SQLException {
    this(database, database.wrapped(settings), database.blobType);
  }

  public Table(Database database, Connection connection, String type) throws SQLException {
    this.database = database;
    this.connection = connection;
    this.bare =
        connection instanceof ConnectionWrapper ? Wrappers.driverOf(connection) : connection;
    this.type = type;
    execute("CREATE TABLE %s (id INT PRIMARY KEY, data " + type + ")");
    connection.setAutoCommit(false);
  }

  /** Runs SQL in which {@code %s} stands for the table. */
  public void execute(String sql) throws SQLException {
    try (Statement statement = bare.createStatement()) {
      statement.execute(sql.replace("%s", name));
    }
  }

  public void store(int id, byte[] value) throws SQLException {
    try (PreparedStatement insert = bare.prepareStatement(insertSql())) {
      insert.setInt(1, id);
      if (value == null) {
        insert.setNull(2, type.equals("BYTEA") ? Types.BINARY : Types.BLOB);
      } else if (type.equals("OID")) {
        insert.setBlob(2, new ByteArrayInputStream(value));
      } else {
        insert.setBytes(2, value);
      }
      insert.executeUpdate();
    }
  }

  public byte[] stored(int id) throws SQLException {
    try (Statement statement = bare.createStatement();
        ResultSet row = statement.executeQuery("SELECT data FROM " + name + " WHERE id = " + id)) {
      assertTrue(row.next(), "row " + id + " exists");
      if (type.equals("OID")) {
        Blob blob = row.getBlob(1);
        return blob == null ? null : Bytes.of(blob);
      }
      return row.getBytes(1);
    }
  }

  public int rowCount() throws SQLException {
    try (Statement statement = bare.createStatement();
        ResultSet row = statement.executeQuery("SELECT COUNT(*) FROM " + name)) {
      row.next();
      return row.getInt(1);
    }
  }

  public PreparedStatement prepareInsert() throws SQLException {
    return connection.prepareStatement(insertSql());
  }

  public String selectSql() {
    return "SELECT data FROM " + name + " WHERE id = ?";
  }

  /**
   * Returns the column {@code data}, positioned on its row. The connection closes the statement.
   */
  public ResultSet select(int id) throws SQLException {
    PreparedStatement select = connection.prepareStatement(selectSql());
    select.setInt(1, id);
    ResultSet row = select.executeQuery();
    assertTrue(row.next(), "row " + id + " exists");
    return row;
  }

  public Blob blob(int id) throws SQLException {
    try (ResultSet row = select(id)) {
      return row.getBlob(1);
    }
  }

  @Override
  public void close() throws SQLException {
    try (connection) {
      if (!connection.isClosed() && !connection.getAutoCommit()) {
        connection.rollback();
      }
    }
    try (Connection other = database.bare();
        Statement statement = other.createStatement()) {
      statement.execute("DROP TABLE " + name);
    }
  }

  private String insertSql() {
    return "INSERT INTO " + name + " VALUES (?, ?)";
  }
}
