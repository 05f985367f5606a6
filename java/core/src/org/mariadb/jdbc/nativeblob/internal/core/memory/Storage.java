package org.mariadb.jdbc.nativeblob.internal.core.memory;

/** The native storage as a whole. */
final class Storage {
  private Storage() {}

  /** What all values hold, in memory and on disk. */
  static native long held();

  /** Gives freed space back to the system. Returns whether to call again. */
  static native boolean tidy();
}
