package org.mariadb.jdbc.nativeblob.internal.core.handover;

import java.nio.charset.Charset;
import java.sql.Blob;
import java.sql.NClob;
import java.sql.SQLException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes values that take over a driver's content, and move it to native storage only once a call
 * needs that. A small value that is read once and dropped thus costs what the driver's does.
 *
 * <p>The value classes implement this, so that it need not be part of their public API.
 */
public abstract class Handover {
  /** Gives a driver's text, the same each time. */
  public interface Undecoded {
    String decode() throws SQLException;
  }

  private static volatile @Nullable Handover instance;

  /** The native side must be running. */
  public static Handover get() {
    return Objects.requireNonNull(instance);
  }

  public static void install(Handover implementation) {
    instance = implementation;
  }

  /** Returns a NativeBlob. */
  public abstract Blob blob(HeapBytes bytes) throws SQLException;

  /** Returns a NativeClob, whose {@code toString} gives its text if {@code showsText}. */
  public abstract NClob clob(String text, boolean showsText) throws SQLException;

  /** The same for text that is still to be decoded from {@code size} bytes on the heap. */
  public abstract NClob clob(Undecoded text, int size, boolean showsText) throws SQLException;

  /** The same for the bytes of a NativeBlob, which it takes over. */
  public abstract NClob clob(Blob bytes, Charset charset, boolean showsText) throws SQLException;
}
