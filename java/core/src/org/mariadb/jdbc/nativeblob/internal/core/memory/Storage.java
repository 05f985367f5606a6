package org.mariadb.jdbc.nativeblob.internal.core.memory;

/** The native storage as a whole. */
public interface Storage {
  /** What all values hold, in memory and on disk. */
  long heldBytes();

  /** Lets the cache of freed memory keep so many bytes more, for a few seconds. */
  void extendCache(long bytes);

  /** Gives freed space back to the system. Returns whether to call again. */
  boolean tidy();
}
