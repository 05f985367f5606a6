package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverProfile;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.ClobParameter.Setters;

/**
 * Makes the parameter for a NativeBlob or a NativeClob, from the driver's setters for its place.
 */
public final class OurValues {
  private OurValues() {}

  public static boolean includes(@Nullable Object value) {
    return value instanceof NativeBlob || value instanceof NativeClob;
  }

  /** With an {@code uploader}, a large value is sent by us if the call allows that. */
  public static Parameter parameter(
      PreparedStatement s,
      int index,
      Object value,
      SetterCall call,
      DriverProfile driver,
      @Nullable Uploader uploader) {
    LobParameter<Integer, ?> parameter;
    if (value instanceof NativeBlob) {
      parameter =
          new BlobParameter<>(
              index,
              (NativeBlob) value,
              call,
              driver,
              s::setBlob,
              s::setBlob,
              s::setBinaryStream,
              s::setBinaryStream);
    } else {
      parameter =
          new ClobParameter<Integer>(
              index,
              (NativeClob) value,
              call,
              driver,
              new Setters<>(s::setClob, s::setClob, s::setCharacterStream, s::setString),
              new Setters<>(s::setNClob, s::setNClob, s::setNCharacterStream, s::setNString),
              s::setCharacterStream);
    }
    parameter.uploader =
        uploader != null && uploader.takes(call, value instanceof NativeClob) ? uploader : null;
    return parameter;
  }

  public static Parameter parameter(
      CallableStatement s, String name, Object value, SetterCall call, DriverProfile driver) {
    if (value instanceof NativeBlob) {
      return new BlobParameter<>(
          name,
          (NativeBlob) value,
          call,
          driver,
          s::setBlob,
          s::setBlob,
          s::setBinaryStream,
          s::setBinaryStream);
    }
    return new ClobParameter<String>(
        name,
        (NativeClob) value,
        call,
        driver,
        new Setters<>(s::setClob, s::setClob, s::setCharacterStream, s::setString),
        new Setters<>(s::setNClob, s::setNClob, s::setNCharacterStream, s::setNString),
        s::setCharacterStream);
  }

  /** MySQL's driver would refuse {@code updateNString} for most columns. */
  public static Parameter column(
      ResultSet r, int index, Object value, SetterCall call, DriverProfile driver) {
    if (value instanceof NativeBlob) {
      return new BlobParameter<>(
          index,
          (NativeBlob) value,
          call,
          driver,
          r::updateBlob,
          r::updateBlob,
          r::updateBinaryStream,
          r::updateBinaryStream);
    }
    return new ClobParameter<Integer>(
        index,
        (NativeClob) value,
        call,
        driver,
        new Setters<>(r::updateClob, r::updateClob, r::updateCharacterStream, r::updateString),
        new Setters<>(r::updateNClob, r::updateNClob, r::updateNCharacterStream, r::updateString),
        r::updateCharacterStream);
  }
}
