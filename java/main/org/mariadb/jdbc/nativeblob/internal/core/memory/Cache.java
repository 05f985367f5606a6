package org.mariadb.jdbc.nativeblob.internal.core.memory;

/** The native cache of freed memory. */
public interface Cache {
  /** Lets it keep so many bytes more, for a few seconds. */
  void extend(long bytes);

  /** Gives back what has been kept long enough. Returns whether to call again. */
  boolean expire();
}
