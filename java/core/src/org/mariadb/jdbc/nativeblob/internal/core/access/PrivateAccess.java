package org.mariadb.jdbc.nativeblob.internal.core.access;

import java.nio.charset.Charset;
import java.sql.Blob;
import java.sql.NClob;
import java.sql.SQLException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.stream.Value;

/**
 * Implemented beside the value classes. Each blob here is a NativeBlob, and each clob a NativeClob,
 * whose {@code toString} gives its text if {@code showsText}.
 */
public abstract class PrivateAccess {
  private static volatile @Nullable PrivateAccess instance;

  /** The native side must be running. */
  public static PrivateAccess get() {
    return Objects.requireNonNull(instance);
  }

  public static void install(PrivateAccess implementation) {
    instance = implementation;
  }

  /** The caller must keep the blob reachable while native code uses the handle. */
  public abstract long handleOf(Blob blob) throws SQLException;

  /** Returns what a blob and a clob have in common. */
  public abstract Value valueOf(Object lob);

  public abstract NClob clob(String text, boolean showsText) throws SQLException;

  public abstract NClob clob(byte[] utf8, int offset, int length, boolean showsText)
      throws SQLException;

  /** The clob may share the blob's storage, and is independent of it all the same. */
  public abstract NClob clob(Blob bytes, Charset charset, boolean showsText) throws SQLException;
}
