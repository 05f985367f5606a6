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
  public @Nullable Connection unwrapForCursor(Connection connection) throws SQLException {
    try {
      Class<?> base = Class.forName("org.postgresql.core.BaseConnection");
      if (!connection.isWrapperFor(base)) {
        return null;
      }
      Connection own = (Connection) connection.unwrap(base);
      String mode = String.valueOf(base.getMethod("getPreferQueryMode").invoke(own));
      String state = String.valueOf(base.getMethod("getTransactionState").invoke(own));
      return !mode.equals("SIMPLE") && (state.equals("IDLE") || !own.getAutoCommit()) ? own : null;
    } catch (ReflectiveOperationException hiddenFromThisClassLoader) {
      return null;
    }
  }
}
