package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A call of one of the driver's methods. */
public interface DriverCall<T extends @Nullable Object> {
  T run() throws SQLException;

  /** One without a result. */
  interface Action {
    void run() throws SQLException;
  }
}
