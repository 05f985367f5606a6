package org.mariadb.jdbc.nativeblob.internal.core.memory;

/** The native table in which one kind of thing lives. */
public interface Handles {
  /** Frees the thing, and returns whether it was still alive. */
  boolean free(long handle);
}
