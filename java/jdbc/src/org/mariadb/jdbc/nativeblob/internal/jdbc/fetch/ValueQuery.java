package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverProfile;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.WrappedConnection;

/**
 * Chooses how to run a query for one value. Running it as it is always gives the right value, so
 * every other way is only for saving heap, and is taken only where it keeps the meaning.
 */
public final class ValueQuery {
  private static final Pattern PACKET_LIMIT = Pattern.compile("[?&]maxAllowedPacket=(\\d{1,10})");
  private static final long LARGEST_PACKET = 1 << 30;

  private ValueQuery() {}

  public static @Nullable NativeBlob fetch(
      Connection connection, String sql, @Nullable Object[] parameters) throws SQLException {
    DatabaseMetaData metaData = connection.getMetaData();
    DriverProfile driver = DriverProfile.of(metaData);
    Query query = new Query(connection, driver, sql, parameters);
    if (WrappedConnection.loadsDirectly(connection)) {
      return query.readWhole(Query.DEFAULT_FETCH_SIZE);
    }
    if (driver.has(Trait.SPEAKS_POSTGRESQL) && metaData.getDatabaseMajorVersion() >= 12) {
      return PostgreSqlQuery.fetch(query);
    }
    boolean mariaDbServer =
        driver.has(Trait.SPEAKS_MYSQL) && metaData.getDatabaseProductVersion().contains("MariaDB");
    if (driver.has(Trait.STREAMS_VALUES) && (!mariaDbServer || acceptsAnyRow(metaData.getURL()))) {
      return query.readWhole(Query.STREAMING);
    }
    return mariaDbServer ? fetchFromMariaDb(query) : query.readWhole(Query.DEFAULT_FETCH_SIZE);
  }

  /**
   * Even while it streams, Connector/J 4 closes the connection on a row larger than its option
   * {@code maxAllowedPacket}, which by default is a quarter of the heap.
   */
  private static boolean acceptsAnyRow(String url) {
    Matcher limit = PACKET_LIMIT.matcher(url);
    return limit.find() && Long.parseLong(limit.group(1)) >= LARGEST_PACKET;
  }

  private static @Nullable NativeBlob fetchFromMariaDb(Query query) throws SQLException {
    if (StoredBlobQuery.matches(query.sql, query.connection)) {
      return StoredBlobQuery.fetch(query);
    }
    if (MariaDbSql.isOneSelect(query.sql)
        && !MariaDbSql.speaksOfAnotherStatement(query.sql)
        && ResultType.mayBeString(query)) {
      return EvaluatedQuery.fetch(query);
    }
    return query.readWhole(Query.DEFAULT_FETCH_SIZE);
  }
}
