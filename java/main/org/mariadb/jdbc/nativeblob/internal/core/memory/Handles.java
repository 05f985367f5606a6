package org.mariadb.jdbc.nativeblob.internal.core.memory;

import java.sql.SQLException;

/** The native table in which one kind of value lives. */
public interface Handles {
  /** Frees the value, and returns whether it was still alive. */
  boolean free(long handle);

  /** How much of the budget the value holds. */
  long memoryHeld(long handle) throws SQLException;

  /** How much of the spill file the value holds. */
  long diskHeld(long handle) throws SQLException;
}
