package org.mariadb.jdbc.nativeblob.internal.fetch;

import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.sql.Blob;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.driver.DriverKind;
import org.mariadb.jdbc.nativeblob.internal.value.Copies;
import org.mariadb.jdbc.nativeblob.internal.value.PendingBlob;

/** Reads the one value of a result through the driver's own stream. */
final class WholeValue {
  private WholeValue() {}

  static @Nullable NativeBlob read(ResultSet results, DriverKind driver) throws SQLException {
    ResultSetMetaData columns = results.getMetaData();
    if (columns.getColumnCount() != 1) {
      throw ValueQuery.several("columns");
    }
    boolean largeObject =
        driver == DriverKind.POSTGRESQL && "oid".equals(columns.getColumnTypeName(1));
    int type = columns.getColumnType(1);
    if (!results.next()) {
      throw ValueQuery.noRow();
    }
    NativeBlob value = largeObject ? readLargeObject(results) : readColumn(results, type);
    if (value == null) {
      requireEnd(results);
      return null;
    }
    try (PendingBlob pending = new PendingBlob(value)) {
      requireEnd(results);
      return pending.keep();
    }
  }

  private static @Nullable NativeBlob readLargeObject(ResultSet results) throws SQLException {
    Blob blob = results.getBlob(1);
    return blob == null ? null : Copies.ofBlob(blob, true);
  }

  private static @Nullable NativeBlob readColumn(ResultSet results, int type) throws SQLException {
    if (type == Types.BLOB || Copies.isBinaryType(type)) {
      InputStream bytes = results.getBinaryStream(1);
      return bytes == null ? null : Copies.ofStream(bytes);
    }
    if (isText(type)) {
      Reader text = results.getCharacterStream(1);
      return text == null ? null : Copies.ofText(text);
    }
    String other = results.getString(1);
    return other == null ? null : Copies.ofText(new StringReader(other));
  }

  private static boolean isText(int type) {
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

  private static void requireEnd(ResultSet results) throws SQLException {
    if (results.next()) {
      throw ValueQuery.several("rows");
    }
  }
}
