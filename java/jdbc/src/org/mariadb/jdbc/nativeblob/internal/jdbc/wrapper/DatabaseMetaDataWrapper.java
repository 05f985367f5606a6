package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverProfile;
import org.mariadb.jdbc.nativeblob.internal.jdbc.socket.SocketOptions;

/** Describes the blobs that the application really gets, and leads back to the wrappers. */
public final class DatabaseMetaDataWrapper extends ForwardingDatabaseMetaData
    implements DatabaseMetaData {
  private final ConnectionWrapper owner;

  DatabaseMetaDataWrapper(ConnectionWrapper owner, DatabaseMetaData metaData) {
    super(metaData);
    this.owner = owner;
  }

  /** Keeps our socket classes out of it. */
  @Override
  public String getURL() throws SQLException {
    return owner.session == null ? metaData.getURL() : SocketOptions.restore(metaData.getURL());
  }

  @Override
  public boolean locatorsUpdateCopy() throws SQLException {
    if (owner.values.makesCopies()) {
      return true;
    }
    return owner.values.driver().writes == DriverProfile.Writes.UNKNOWN
        && metaData.locatorsUpdateCopy();
  }

  @Override
  @Nullable Connection wrap(@Nullable Connection connection) {
    return connection == null ? null : owner;
  }

  @Override
  @Nullable ResultSet wrap(@Nullable ResultSet results) {
    return results == null ? null : new ResultSetWrapper(owner, null, results, null);
  }
}
