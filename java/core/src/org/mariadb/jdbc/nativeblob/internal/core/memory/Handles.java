package org.mariadb.jdbc.nativeblob.internal.core.memory;

import java.sql.SQLException;

/** The native table in which one kind of thing lives. */
public interface Handles {
  /** Frees the thing, and returns whether it was still alive. */
  boolean free(long handle);

  /** Whether its things are blobs or clobs, which are counted and traced. */
  default boolean holdsValues() {
    return false;
  }

  /** How much of the budget the thing holds. */
  default long memoryHeld(long handle) throws SQLException {
    return 0;
  }

  /** How much of the spill file the thing holds. */
  default long diskHeld(long handle) throws SQLException {
    return 0;
  }
}
