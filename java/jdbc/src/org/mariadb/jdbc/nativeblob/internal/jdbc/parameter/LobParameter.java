package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.sql.Types;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.core.access.PrivateAccess;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.core.stream.Value;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverProfile;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverProfile.Binding;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Features;

/**
 * A NativeBlob or NativeClob, on any driver.
 *
 * <p>Left to themselves, drivers send a spent stream as an empty value, or drop the connection when
 * a freed value fails in the middle of a packet. So it is checked, and if need be given again,
 * first.
 *
 * @param <V> the value's class
 */
public abstract class LobParameter<V> extends Parameter {
  final PreparedStatement setters;
  final int index;
  private final Object key;
  final SetterCall call;
  final DriverProfile driver;
  private final V value;
  private final Value state;
  private final boolean isText;

  /** Null if the driver does the sending. */
  private @Nullable Uploader uploader;

  private long shownRevision;
  private boolean isShown;
  private boolean hasRun;

  LobParameter(Place place, V value, SetterCall call, DriverProfile driver) {
    setters = place.setters;
    index = place.index;
    key = place.key;
    this.value = value;
    state = PrivateAccess.get().valueOf(value);
    isText = value instanceof NativeClob;
    this.call = call;
    this.driver = driver;
  }

  public static boolean isOurs(@Nullable Object value) {
    return value instanceof NativeBlob || value instanceof NativeClob;
  }

  /** With an {@code uploader}, a large value is sent by us if the call allows that. */
  public static Parameter of(
      Place place,
      Object value,
      SetterCall call,
      DriverProfile driver,
      @Nullable Uploader uploader) {
    LobParameter<?> parameter =
        value instanceof NativeClob
            ? new ClobParameter(place, (NativeClob) value, call, driver)
            : new BlobParameter(place, (NativeBlob) value, call, driver);
    parameter.uploader =
        uploader != null && uploader.takes(call, parameter.isText) ? uploader : null;
    return parameter;
  }

  abstract V copyOf(V lob) throws SQLException;

  /** Returns false if the driver has to send it after all. */
  abstract boolean upload(V lob, Uploader uploader, Snapshots snapshots) throws SQLException;

  abstract void setAsLob(V lob) throws SQLException;

  abstract void setAsLobStream(V lob) throws SQLException;

  abstract void setAsPlainStream(V lob) throws SQLException;

  /** Returns false unless the driver must get the value in another form than it is shown. */
  boolean setForSending(V lob) throws SQLException {
    return false;
  }

  @Override
  final void show() throws SQLException {
    requireUsable();
    shownRevision = state.revision();
    give(value);
    isShown = true;
    hasRun = false;
  }

  @Override
  final void bind(Snapshots snapshots) throws SQLException {
    long length = requireUsable();
    boolean isStale = !isShown || (holdsStream() && (hasRun || state.revision() != shownRevision));
    hasRun = true;
    if (isDoubtful && isStale) {
      throw new SQLNonTransientException(
          "Set the " + describe() + " again, or do not mix parameter names and indexes",
          SqlStates.WRONG_SEQUENCE);
    } else if (isDoubtful || (driver.binding == Binding.COPIES_VALUE && !holdsStream())) {
      return;
    }
    isShown = false;
    if (uploader != null && uploader.isLarge(length) && upload(value, uploader, snapshots)) {
      return;
    }
    V read = snapshots.isBatch ? copyOf(value) : value;
    if (snapshots.isBatch && !driver.has(Trait.REPLAYS)) {
      snapshots.atEnd(PrivateAccess.get().valueOf(read)::free);
    }
    if ((uploader != null && uploader.isQuotingInDoubt()) || !setForSending(read)) {
      if (isStale || snapshots.isBatch) {
        give(read);
      }
      isShown = !snapshots.isBatch;
    }
  }

  /**
   * A driver that takes a stream might copy it at once, and is given one when it next needs it.
   * MySQL's driver refuses LOBs that were set for different executions, so beside a value that we
   * upload, all are set again.
   */
  @Override
  final void unbind() throws SQLException {
    if (uploader != null) {
      uploader.takeTokenBack(this::show);
    } else if (!isShown && !holdsStream()) {
      show();
    }
  }

  /** For the same reason, since a batch counts as executions. */
  @Override
  final void batchHasRun() {
    isShown &= uploader == null;
  }

  @Override
  final boolean handOver() {
    uploader = null;
    return true;
  }

  /**
   * The drivers that keep a foreign value take it through every setter, and some cut it to the
   * length argument, so they get the application's own call. The others ignore that argument for a
   * LOB, as JDBC says, but refuse some setters or store the object's description.
   */
  private void give(V lob) throws SQLException {
    if (driver.binding == Binding.KEEPS_BLOB) {
      if (driver.has(Trait.SENDS_TEXT_AS_BYTES) && call.sqlType == Types.OTHER) {
        setAsLob(lob);
      } else if (call.converts(isText)) {
        call.setter.set(lob);
      } else {
        Features.setByFirstSupported(() -> call.setter.set(lob), () -> setAsLob(lob));
      }
    } else if (call.isPlain(isText)) {
      setAsPlainStream(lob);
    } else if (driver.binding == Binding.NEEDS_STREAM) {
      setAsLobStream(lob);
    } else if (call.converts(isText)) {
      call.setter.set(lob);
    } else {
      setAsLob(lob);
    }
  }

  private boolean holdsStream() {
    return driver.binding != Binding.KEEPS_BLOB
        && (driver.binding != Binding.COPIES_VALUE || call.isPlain(isText));
  }

  /** Returns the value's length. */
  private long requireUsable() throws SQLException {
    try {
      return state.length();
    } catch (SQLException e) {
      throw Errors.isFreed(e)
          ? new SQLNonTransientException(
              "The " + describe() + " was freed before it was sent", SqlStates.FREED, e)
          : e;
    }
  }

  private String describe() {
    return (isText ? "clob" : "blob") + " set for parameter or column " + key;
  }
}
