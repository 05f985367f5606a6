package org.mariadb.jdbc.nativeblob.internal.jdbc.wire;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A call of one of the driver's methods. */
public interface DriverCall<T extends @Nullable Object> {
  T run() throws SQLException;
}
