package org.mariadb.jdbc.nativeblob.internal.jdbc.value;

import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * One of our connections, which {@code unwrap} finds beneath any pool. It is an interface because
 * Oracle's {@code isWrapperFor} takes no class.
 */
public interface WrappedConnection {
  Lifetime lifetime();

  /** Whether large values go between its socket and native storage. */
  boolean loadsDirectly() throws SQLException;

  /** Returns the outermost of our wrappers, or null. */
  static @Nullable WrappedConnection in(Connection connection) throws SQLException {
    return connection.isWrapperFor(WrappedConnection.class)
        ? connection.unwrap(WrappedConnection.class)
        : null;
  }

  static boolean loadsDirectly(Connection connection) throws SQLException {
    WrappedConnection ours = in(connection);
    return ours != null && ours.loadsDirectly();
  }
}
