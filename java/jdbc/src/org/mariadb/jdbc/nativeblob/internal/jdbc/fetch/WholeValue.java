package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Pending;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverProfile;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;
import org.mariadb.jdbc.nativeblob.internal.jdbc.fetch.Query.ValueReader;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Copies;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Features;

/** Reads the one value of a result through the driver's own stream. */
final class WholeValue {
  private WholeValue() {}

  static @Nullable NativeBlob read(ResultSet results, DriverProfile driver) throws SQLException {
    ResultSetMetaData columns = results.getMetaData();
    if (columns.getColumnCount() != 1) {
      throw Query.several("columns");
    }
    ValueReader reader = readerFor(columns, driver);
    if (!results.next()) {
      throw Query.noRow();
    }
    try (Pending pending = new Pending()) {
      NativeBlob value = pending.hold(reader.read(results));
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

  private static ValueReader readerFor(ResultSetMetaData column, DriverProfile driver)
      throws SQLException {
    if (driver.isLargeObject(() -> column.getColumnTypeName(1))) {
      return WholeValue::readBlob;
    }
    if (driver.readsBitsAsBytes(() -> column.getPrecision(1)) && isBitField(column)) {
      return WholeValue::readBytes;
    }
    int type = column.getColumnType(1);
    if (isBinary(type)) {
      return driver.has(Trait.HAS_CHEAP_BLOBS)
          ? WholeValue::readBlob
          : firstSupported(WholeValue::readStream, WholeValue::readBytes, WholeValue::readBlob);
    }
    return isText(type)
        ? firstSupported(WholeValue::readText, WholeValue::readString, WholeValue::readClob)
        : WholeValue::readString;
  }

  private static ValueReader firstSupported(
      ValueReader first, ValueReader second, ValueReader third) {
    return row ->
        Features.getByFirstSupported(
            () -> first.read(row), () -> second.read(row), () -> third.read(row));
  }

  private static @Nullable NativeBlob readClob(ResultSet row) throws SQLException {
    Clob clob = row.getClob(1);
    return clob == null ? null : Copies.ofText(clob.getCharacterStream());
  }

  private static @Nullable NativeBlob readBlob(ResultSet row) throws SQLException {
    Blob blob = row.getBlob(1);
    return blob == null ? null : Copies.ofBlob(blob, true);
  }

  private static @Nullable NativeBlob readStream(ResultSet row) throws SQLException {
    InputStream bytes = row.getBinaryStream(1);
    return bytes == null ? null : Copies.ofStream(bytes);
  }

  private static @Nullable NativeBlob readBytes(ResultSet row) throws SQLException {
    byte[] bytes = row.getBytes(1);
    return bytes == null ? null : Copies.ofStream(new ByteArrayInputStream(bytes));
  }

  private static @Nullable NativeBlob readText(ResultSet row) throws SQLException {
    Reader text = row.getCharacterStream(1);
    return text == null ? null : Copies.ofText(text);
  }

  private static @Nullable NativeBlob readString(ResultSet row) throws SQLException {
    String text = row.getString(1);
    return text == null ? null : Copies.ofText(new StringReader(text));
  }
}
