package org.mariadb.jdbc.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Comparator;
import java.util.Objects;
import java.util.Properties;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.NativeBlobs;

/** The demo's database: the user's, or embedded Derby in a folder that goes when this closes. */
@NullMarked
final class Database implements AutoCloseable {
  private static final int CONNECT_SECONDS = 10;

  private final Connection connection;
  private final @Nullable Path derbyFolder;

  private Database(Connection connection, @Nullable Path derbyFolder) {
    this.connection = connection;
    this.derbyFolder = derbyFolder;
  }

  static Database open(@Nullable String url) throws DemoFailure, IOException {
    // The drivers' own logs would litter the current folder, and repeat each error.
    System.setProperty("derby.stream.error.method", "java.io.OutputStream.nullOutputStream");
    System.setProperty("mariadb.logging.disable", "true");
    if (url != null) {
      return new Database(connect(url), null);
    }
    Path folder = Files.createTempDirectory("nativeblob-demo");
    return new Database(connect("jdbc:derby:" + folder.resolve("db") + ";create=true"), folder);
  }

  String name() throws SQLException {
    DatabaseMetaData about = connection.getMetaData();
    return about.getDatabaseProductName() + " " + about.getDatabaseProductVersion();
  }

  /** Stores the blob in a table of its own, reads it back and drops the table. */
  @SuppressWarnings("try") // The cleanup is there only to be closed.
  NativeBlob roundTrip(NativeBlob blob) throws DemoFailure, SQLException {
    boolean mariaDb = name().matches("(MariaDB|MySQL).*");
    if (mariaDb) {
      requirePacketsOf(blob.length());
    }
    String table = "nativeblob_demo_" + UUID.randomUUID().toString().replace("-", "");
    execute("CREATE TABLE " + table + " (content " + (mariaDb ? "LONGBLOB)" : "BLOB)"));
    try (Cleanup drop = () -> execute("DROP TABLE " + table)) {
      Progress.announce("Storing", blob.length());
      try (PreparedStatement insert =
          connection.prepareStatement("INSERT INTO " + table + " VALUES (?)")) {
        insert.setBlob(1, blob);
        insert.executeUpdate();
      }
      Progress.announce("Fetching", blob.length());
      return Objects.requireNonNull(NativeBlobs.fetch(connection, "SELECT content FROM " + table));
    } finally {
      Progress.announce("", blob.length());
    }
  }

  @Override
  public void close() throws SQLException, IOException {
    connection.close();
    if (derbyFolder != null) {
      shutDownDerby(derbyFolder);
      try (Stream<Path> files = Files.walk(derbyFolder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  /** The server would just hang up on a larger value. */
  private void requirePacketsOf(long size) throws DemoFailure, SQLException {
    try (Statement select = connection.createStatement();
        ResultSet row = select.executeQuery("SELECT @@max_allowed_packet")) {
      row.next();
      if (size > row.getLong(1)) {
        throw new DemoFailure(
            "The file has "
                + size
                + " bytes, but the server's max_allowed_packet is "
                + row.getLong(1)
                + ". Raise it, to 1G at most");
      }
    }
  }

  private void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private static Connection connect(String url) throws DemoFailure {
    Properties properties = new Properties();
    // Connector/J then sends the bytes as they are, where escaping them could double their size.
    properties.setProperty("useServerPrepStmts", "true");
    DriverManager.setLoginTimeout(CONNECT_SECONDS);
    try {
      return DriverManager.getConnection(url, properties);
    } catch (SQLException | RuntimeException e) {
      // Drivers quote the URL, which may hold a password.
      String reason = String.valueOf(e.getMessage()).replace(url, "the URL");
      throw new DemoFailure("Cannot connect to the database: " + reason);
    }
  }

  private static void shutDownDerby(Path folder) throws SQLException {
    try {
      DriverManager.getConnection("jdbc:derby:" + folder.resolve("db") + ";shutdown=true").close();
    } catch (SQLException e) {
      // Derby reports a clean shutdown with this state.
      if (!"08006".equals(e.getSQLState())) {
        throw e;
      }
    }
  }

  /** As a resource, a failure to clean up cannot hide the failure that came first. */
  private interface Cleanup extends AutoCloseable {
    @Override
    void close() throws SQLException;
  }
}
