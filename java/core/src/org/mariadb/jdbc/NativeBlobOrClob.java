package org.mariadb.jdbc;

import java.lang.ref.Reference;
import java.sql.SQLException;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Cleanup;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Sweeper;
import org.mariadb.jdbc.nativeblob.internal.core.memory.ValueTable;
import org.mariadb.jdbc.nativeblob.internal.core.stream.CopyGuard;
import org.mariadb.jdbc.nativeblob.internal.core.stream.Value;

/**
 * The life cycle that NativeBlob and NativeClob share: each owns one handle, from its creation
 * until it is freed or collected. It is not serializable, so it is no part of their serialized
 * form.
 */
@NullMarked
abstract class NativeBlobOrClob {
  // Each is set once. CopyGuard explains the last.
  private transient long handle;
  private transient @Nullable Cleanup cleanup;
  private @Nullable Object self;

  abstract ValueTable table();

  /** Returns the {@link CopyGuard}'s field, which serializers must meet in the subclass. */
  abstract @Nullable Object guard();

  /** Takes charge of a new handle, and returns what the subclass must put in its guard field. */
  final Object own(long newHandle) {
    cleanup = Sweeper.get().register(this, table(), newHandle);
    handle = newHandle;
    self = this;
    return CopyGuard.INSTANCE;
  }

  final long handle() throws SQLException {
    if (!isOriginal()) {
      throw CopyGuard.refusal();
    }
    return handle;
  }

  /** Takes {@link #table} as a constant, which the compiler can then see through. */
  final long lengthIn(ValueTable table) throws SQLException {
    long length = table.lengthOf(handle());
    return length >= 0 ? length : nativeLength(handle());
  }

  final void release() {
    try {
      if (cleanup != null && isOriginal()) {
        cleanup.free();
      }
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  /** {@code other} is of this one's class. A freed value equals only itself. */
  @SuppressWarnings("ReferenceEquality")
  final boolean equalsInContent(NativeBlobOrClob other) {
    try {
      return this == other || nativeHasSameContent(handle(), other.handle());
    } catch (SQLException e) {
      Errors.rethrowUnlessFreed(e);
      return false;
    } finally {
      Reference.reachabilityFence(other);
    }
  }

  final int hashOfContent() {
    try {
      return Long.hashCode(nativeHash(handle()));
    } catch (SQLException e) {
      Errors.rethrowUnlessFreed(e);
      return System.identityHashCode(this);
    }
  }

  @SuppressWarnings("ReferenceEquality") // An equal copy is just what this looks for.
  private boolean isOriginal() {
    return self == this && guard() == CopyGuard.INSTANCE;
  }

  /** What all streams see of the value. Holding it keeps the value reachable. */
  class AnyStore implements Value {
    @Override
    public long length() throws SQLException {
      return lengthIn(table());
    }

    @Override
    public void checkWrite(long pos, long count) throws SQLException {
      nativeCheckWrite(handle(), pos, count);
    }

    @Override
    public void compact() throws SQLException {
      nativeCompact(handle());
    }

    @Override
    public long revision() throws SQLException {
      return table().revisionOf(handle());
    }

    @Override
    public void free() {
      release();
    }
  }

  // Calls on a value are instance methods: JNI holds the receiver until the call returns, so the
  // sweeper cannot free it meanwhile. A second value in a call needs a reachabilityFence.

  final native long nativeCopy(long value) throws SQLException;

  final native void nativeCheckStreamRange(long value, long pos, long count) throws SQLException;

  final native void nativeCheckWrite(long value, long pos, long count) throws SQLException;

  final native void nativeTruncate(long value, long length) throws SQLException;

  private native long nativeLength(long value) throws SQLException;

  private native void nativeCompact(long value) throws SQLException;

  private native boolean nativeHasSameContent(long value, long other) throws SQLException;

  private native long nativeHash(long value) throws SQLException;
}
