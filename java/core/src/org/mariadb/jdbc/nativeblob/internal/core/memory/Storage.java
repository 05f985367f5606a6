package org.mariadb.jdbc.nativeblob.internal.core.memory;

/** The native storage as a whole. */
final class Storage {
  private Storage() {}

  /** What all values hold, in memory and on disk. */
  static native long held();

  /** Lets the cache of freed memory keep so many bytes more, for a few seconds. */
  static native void extendCache(long bytes);

  /** Gives freed space back to the system. Returns whether to call again. */
  static native boolean tidy();
}
