package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.sql.JDBCType;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.Types;
import org.jspecify.annotations.Nullable;

/** The setter that the application called, with all of its arguments but the value. */
public interface Request {
  /** The target type of a setter that names none. */
  int ANY_TYPE = Integer.MIN_VALUE;

  /** Makes that very call on the driver. */
  void passOn(@Nullable Object value) throws SQLException;

  /** The call's length argument, to which some drivers cut a value. */
  default int length() {
    return Integer.MAX_VALUE;
  }

  static Request withLength(int length, Request call) {
    return new Request() {
      @Override
      public void passOn(@Nullable Object value) throws SQLException {
        call.passOn(value);
      }

      @Override
      public int length() {
        return length < 0 ? Integer.MAX_VALUE : length;
      }
    };
  }

  /** Returns the constant of {@link Types} for a type; a vendor's own numbers mean nothing here. */
  static int typeCode(@Nullable SQLType type) {
    return type instanceof JDBCType ? type.getVendorTypeNumber() : ANY_TYPE;
  }
}
