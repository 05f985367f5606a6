package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import java.sql.SQLException;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/** A call of one of the driver's methods. */
@NullUnmarked // On JDK 17, NullAway cannot follow a type variable that may be null.
public interface DriverCall<T extends @Nullable Object> {
  T run() throws SQLException;

  /** One without a result. */
  interface Action {
    void run() throws SQLException;
  }
}
