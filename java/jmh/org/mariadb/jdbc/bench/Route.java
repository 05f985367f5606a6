package org.mariadb.jdbc.bench;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;

/** The ways to a real MariaDB on loopback, all through Connector/J. */
public enum Route {
  BARE("jdbc:", ""),
  WRAPPED("jdbc:nativeblob:", ""),
  DIRECT("jdbc:nativeblob:", "&nativeblob.load=direct");

  static final String URL_PROPERTY = "bench.url";

  /** Gives the values of {@link #storeDocuments}. */
  static final String SELECT_DOCUMENTS = "SELECT content FROM document";

  private final String scheme;
  private final String options;

  Route(String scheme, String options) {
    this.scheme = scheme;
    this.options = options;
  }

  Connection connect() throws SQLException {
    String url = System.getProperty(URL_PROPERTY);
    return DriverManager.getConnection(url.replace("jdbc:", scheme) + options);
  }

  static void storeDocuments(byte[] content, int rows) throws SQLException {
    String table = "CREATE OR REPLACE TABLE document (content LONGBLOB)";
    try (Connection connection = BARE.connect();
        PreparedStatement create =
            connection.prepareStatement(table + " SELECT ? AS content FROM seq_1_to_" + rows)) {
      create.setBytes(1, content);
      create.execute();
    }
  }
}
