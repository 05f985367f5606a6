package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.sql.Types;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverKind;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverKind.Binding;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Features;

/** One of our values, as it was given to the driver for one parameter or column. */
public final class BoundValue {
  private final Payload<?> payload;
  private final DriverCall.Action setter;
  private final Binding binding;
  private final long boundLength;
  private boolean sent;

  /** Gives the value to the driver, unless it has been freed. */
  private BoundValue(Payload<?> payload, DriverCall.Action setter, Binding binding)
      throws SQLException {
    this.payload = payload;
    this.setter = setter;
    this.binding = binding;
    this.boundLength = payload.length();
    setter.run();
  }

  /**
   * Gives the driver a value in a form that it can take.
   *
   * <p>The drivers that keep a foreign value take it through every setter, and some cut it to the
   * length argument, so they get the application's own call. The others ignore that argument for a
   * LOB, as JDBC says, but refuse some setters or store the object's description. They get the call
   * only if its type asks for a conversion, which is theirs to make or refuse.
   */
  public static BoundValue bind(Payload<?> payload, int sqlType, Request request, DriverKind driver)
      throws SQLException {
    DriverCall.Action asRequested = () -> request.passOn(payload.value);
    DriverCall.Action asLob = () -> payload.setAsLob(sqlType);
    boolean converts =
        !payload.isLobType(sqlType) && !payload.isPlainType(sqlType) && !isVague(sqlType);
    Binding binding = driver.binding;
    if (binding == Binding.KEEPS_BLOB) {
      DriverCall.Action setter =
          converts ? asRequested : () -> Features.setByFirstSupported(asRequested, asLob);
      if (driver.sendsTextAsBytes()) {
        setter = sqlType == Types.OTHER ? asLob : setter;
        if (payload instanceof ClobPayload) {
          DriverCall.Action asClob = setter;
          ClobPayload<?> text = (ClobPayload<?>) payload;
          int most = sqlType == Types.OTHER ? Integer.MAX_VALUE : request.length();
          setter = converts ? asClob : () -> text.setAsStringOr(most, asClob);
          binding = Binding.OPENS_STREAM;
        }
      }
      return new BoundValue(payload, setter, binding);
    }
    if (payload.isPlainType(sqlType)) {
      return new BoundValue(payload, () -> payload.setAsPlainStream(sqlType), Binding.NEEDS_STREAM);
    }
    if (binding == Binding.NEEDS_STREAM) {
      return new BoundValue(payload, () -> payload.setAsLobStream(sqlType), binding);
    }
    return new BoundValue(payload, converts ? asRequested : asLob, binding);
  }

  private static boolean isVague(int sqlType) {
    return sqlType == Request.ANY_TYPE || sqlType == Types.OTHER || sqlType == Types.JAVA_OBJECT;
  }

  Object key() {
    return payload.key;
  }

  /**
   * Returns whether the driver holds a stream that is spent, or whose length no longer holds.
   *
   * @throws SQLException if the value has been freed
   */
  boolean isStale() throws SQLException {
    long length = length();
    boolean holdsStream = binding == Binding.OPENS_STREAM || binding == Binding.NEEDS_STREAM;
    return holdsStream && (sent || length != boundLength || payload.hasChanged());
  }

  BoundValue bindAgain() throws SQLException {
    return new BoundValue(payload, setter, binding);
  }

  void markSent() {
    sent = true;
  }

  /** Returns the value's present length; throws if it has been freed. */
  long length() throws SQLException {
    try {
      return payload.length();
    } catch (SQLException e) {
      if (!Errors.isFreed(e)) {
        throw e;
      }
      throw new SQLNonTransientException(
          "The " + describe() + " was freed before it was sent", SqlStates.FREED, e);
    }
  }

  /** Refuses a batch entry that can no longer be sent as it was when it had {@code addedLength}. */
  void checkBatchEntry(long addedLength) throws SQLException {
    long length = length();
    if (length != addedLength && binding != Binding.COPIES_VALUE) {
      throw new SQLNonTransientException(
          String.format(
              "The %s changed from %d to %d %s after addBatch; use one %s for each value",
              describe(), addedLength, length, payload.units(), payload.noun()),
          SqlStates.WRONG_SEQUENCE);
    }
  }

  String describe() {
    return payload.noun() + " set for parameter or column " + payload.key;
  }
}
