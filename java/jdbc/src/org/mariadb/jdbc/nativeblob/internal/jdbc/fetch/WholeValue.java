package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Pending;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverProfile;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Copies;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Copies.Read;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Features;

/** Reads the one value of a result through the driver's own stream. */
final class WholeValue {
  private WholeValue() {}

  static @Nullable NativeBlob read(ResultSet results, DriverProfile driver) throws SQLException {
    ResultSetMetaData columns = results.getMetaData();
    if (columns.getColumnCount() != 1) {
      throw Query.several("columns");
    }
    DriverCall<@Nullable NativeBlob> reader = readerFor(results, driver);
    if (!results.next()) {
      throw Query.noRow();
    }
    try (Pending pending = new Pending()) {
      NativeBlob value = pending.hold(reader.run());
      if (results.next()) {
        throw Query.several("rows");
      }
      return pending.keep(value);
    }
  }

  static boolean isBinary(int type) {
    return type == Types.BLOB || Copies.isBinaryType(type);
  }

  static boolean isText(int type) {
    switch (type) {
      case Types.CLOB:
      case Types.NCLOB:
      case Types.VARCHAR:
      case Types.NVARCHAR:
      case Types.LONGVARCHAR:
      case Types.LONGNVARCHAR:
        return true;
      default:
        return false;
    }
  }

  /** The drivers for MariaDB agree on the name of this type, but not on its number. */
  static boolean isBitField(ResultSetMetaData column) throws SQLException {
    return "BIT".equals(column.getColumnTypeName(1));
  }

  private static DriverCall<@Nullable NativeBlob> readerFor(ResultSet row, DriverProfile driver)
      throws SQLException {
    DriverCall<@Nullable NativeBlob> blob =
        () -> copy(row.getBlob(1), it -> Copies.ofBlob(it, true));
    DriverCall<@Nullable NativeBlob> bytes =
        () -> copy(row.getBytes(1), it -> Copies.ofStream(new ByteArrayInputStream(it)));
    DriverCall<@Nullable NativeBlob> string =
        () -> copy(row.getString(1), it -> Copies.ofText(new StringReader(it)));
    ResultSetMetaData column = row.getMetaData();
    if (driver.isLargeObject(() -> column.getColumnTypeName(1))) {
      return blob;
    }
    if (driver.readsBitsAsBytes(() -> column.getPrecision(1)) && isBitField(column)) {
      return bytes;
    }
    int type = column.getColumnType(1);
    if (isBinary(type) && !driver.has(Trait.HAS_CHEAP_BLOBS)) {
      return () ->
          Features.getByFirstSupported(
              () -> copy(row.getBinaryStream(1), Copies::ofStream), bytes, blob);
    }
    if (isText(type)) {
      return () ->
          Features.getByFirstSupported(
              () -> copy(row.getCharacterStream(1), Copies::ofText),
              string,
              () -> copy(row.getClob(1), it -> Copies.ofText(it.getCharacterStream())));
    }
    return isBinary(type) ? blob : string;
  }

  private static <T> @Nullable NativeBlob copy(@Nullable T value, Read<T, NativeBlob> copy)
      throws SQLException {
    return value == null ? null : copy.from(value);
  }
}
