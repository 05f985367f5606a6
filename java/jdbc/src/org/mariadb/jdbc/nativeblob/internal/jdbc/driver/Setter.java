package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** One of the driver's setters, with all of its arguments but the value. */
public interface Setter<V> {
  void set(@Nullable V value) throws SQLException;
}
