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

  /**
   * Returns the field that holds the {@link CopyGuard}, which serializers must meet in the
   * subclass.
   */
  abstract @Nullable Object guard();

  abstract long hash(long value) throws SQLException;

  abstract boolean hasSameContent(long value, long other) throws SQLException;

  /** Takes charge of a new handle, and returns what the subclass must put in its guard field. */
  final Object own(long newHandle) {
    cleanup = Sweeper.get().register(this, table(), newHandle);
    handle = newHandle;
    self = this;
    return CopyGuard.INSTANCE;
  }

  final long handle() throws SQLException {
    CopyGuard.requireOriginal(this, self, guard());
    return handle;
  }

  final long revision() throws SQLException {
    return table().revisionOf(handle());
  }

  final void release() {
    try {
      if (cleanup != null && CopyGuard.isOriginal(this, self, guard())) {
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
      return this == other || hasSameContent(handle(), other.handle());
    } catch (SQLException e) {
      Errors.rethrowUnlessFreed(e);
      return false;
    } finally {
      Reference.reachabilityFence(other);
    }
  }

  final int hashOfContent() {
    try {
      return Long.hashCode(hash(handle()));
    } catch (SQLException e) {
      Errors.rethrowUnlessFreed(e);
      return System.identityHashCode(this);
    }
  }
}
