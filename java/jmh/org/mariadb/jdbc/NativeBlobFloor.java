package org.mariadb.jdbc;

import org.jspecify.annotations.NullMarked;

/** Gives the benchmarks the cheapest native call there is: one that returns a constant. */
@NullMarked
public final class NativeBlobFloor {
  private NativeBlobFloor() {}

  /** Returns a positive number. The library must be loaded. */
  public static long emptyCall() {
    return NativeBlob.nativeVersion();
  }
}
