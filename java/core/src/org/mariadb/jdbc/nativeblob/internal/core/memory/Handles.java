package org.mariadb.jdbc.nativeblob.internal.core.memory;

/** The native table in which one kind of thing lives. */
public interface Handles {
  /** Frees the thing, and returns whether it was still alive. */
  boolean free(long handle);

  /** Frees one that was forgotten. Returns the space that it held if it was a live value, or -1. */
  default long collect(long handle) {
    free(handle);
    return -1;
  }
}
