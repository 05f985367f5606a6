package org.mariadb.jdbc.nativeblob.internal.binding;

import java.sql.JDBCType;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.sql.SQLType;
import java.sql.Types;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.driver.DriverKind;
import org.mariadb.jdbc.nativeblob.internal.driver.DriverKind.Binding;
import org.mariadb.jdbc.nativeblob.internal.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.value.Copies;

/** One of our blobs, as it was given to the driver for one parameter or column. */
public final class BoundBlob {
  private final BlobSlot<?> slot;
  private final NativeBlob blob;
  private final boolean asBinary;
  private final Binding binding;
  private final long boundLength;
  private boolean sent;

  private BoundBlob(BlobSlot<?> slot, NativeBlob blob, boolean asBinary, Binding binding)
      throws SQLException {
    this.slot = slot;
    this.blob = blob;
    this.asBinary = asBinary;
    this.binding = binding;
    this.boundLength = blob.length();
  }

  /** Returns the constant of {@link Types} that decides how a blob is bound as {@code type}. */
  public static int typeCode(@Nullable SQLType type) {
    return type instanceof JDBCType ? type.getVendorTypeNumber() : Types.BLOB;
  }

  /** Gives the driver a blob in a form that it can take. */
  public static BoundBlob bind(BlobSlot<?> slot, NativeBlob blob, int sqlType, DriverKind driver)
      throws SQLException {
    boolean asBinary = Copies.isBinaryType(sqlType);
    return new BoundBlob(slot, blob, asBinary, asBinary ? Binding.NEEDS_STREAM : driver.binding)
        .giveToDriver();
  }

  Object key() {
    return slot.key;
  }

  /**
   * Returns whether the driver holds a stream that is spent, or whose length no longer holds.
   *
   * @throws SQLException if the blob has been freed
   */
  boolean isStale() throws SQLException {
    long length = length();
    boolean holdsStream = binding == Binding.OPENS_STREAM || binding == Binding.NEEDS_STREAM;
    return holdsStream && (sent || length != boundLength);
  }

  BoundBlob bindAgain() throws SQLException {
    return new BoundBlob(slot, blob, asBinary, binding).giveToDriver();
  }

  void markSent() {
    sent = true;
  }

  /** Returns the blob's present length; throws if it has been freed. */
  long length() throws SQLException {
    try {
      return blob.length();
    } catch (SQLException e) {
      if (!SqlStates.FREED.equals(e.getSQLState())) {
        throw e;
      }
      throw new SQLNonTransientException(
          "The blob set for " + describe() + " was freed before it was sent", SqlStates.FREED, e);
    }
  }

  /** Refuses a batch entry that can no longer be sent as it was when it had {@code addedLength}. */
  void checkBatchEntry(long addedLength) throws SQLException {
    long length = length();
    if (length != addedLength && binding != Binding.COPIES_VALUE) {
      throw new SQLNonTransientException(
          String.format(
              "The blob set for %s changed from %d to %d bytes after addBatch; use one blob for"
                  + " each value",
              describe(), addedLength, length),
          SqlStates.WRONG_SEQUENCE);
    }
  }

  String describe() {
    return "parameter or column " + slot.key;
  }

  private BoundBlob giveToDriver() throws SQLException {
    if (asBinary) {
      slot.setBinaryStream(blob);
    } else if (binding == Binding.NEEDS_STREAM) {
      slot.setBlobStream(blob);
    } else {
      slot.setBlob(blob);
    }
    return this;
  }
}
