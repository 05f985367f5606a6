package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's driver. */
final class PostgreSqlProfile extends DriverProfile {
  PostgreSqlProfile() {
    super(Writes.REACH_THE_DATABASE, Binding.COPIES_VALUE, Trait.SPEAKS_POSTGRESQL);
  }

  @Override
  public @Nullable Connection unwrapIfIdle(Connection connection) throws SQLException {
    try {
      Class<?> base = Class.forName("org.postgresql.core.BaseConnection");
      Object own = connection.isWrapperFor(base) ? connection.unwrap(base) : null;
      boolean isIdle =
          own != null
              && String.valueOf(base.getMethod("getTransactionState").invoke(own)).equals("IDLE");
      return isIdle ? (Connection) own : null;
    } catch (ReflectiveOperationException hiddenFromThisClassLoader) {
      return null;
    }
  }
}
