package org.mariadb.jdbc;

import java.lang.reflect.Field;
import java.sql.SQLException;

/** Reaches past the public API: to handles, and to the exports of the fault-injecting library. */
final class Faults {
  private Faults() {}

  static long handleOf(NativeBlob blob) throws ReflectiveOperationException {
    return handleField().getLong(blob);
  }

  static void setHandle(NativeBlob blob, long handle) throws ReflectiveOperationException {
    handleField().setLong(blob, handle);
  }

  private static Field handleField() throws NoSuchFieldException {
    Field field = NativeBlobOrClob.class.getDeclaredField("handle");
    field.setAccessible(true);
    return field;
  }

  static native void panicWhileReading(long handle) throws SQLException;

  static native void panicWhileWriting(long handle) throws SQLException;

  static native void panicWhileThrowing() throws SQLException;
}
