package org.mariadb.jdbc.programs;

import java.sql.ResultSet;
import java.sql.SQLException;

/** The ways to read a large column. {@code GettersTest} has all the others. */
enum Getter {
  BYTES,
  OBJECT,
  STRING,
  BLOB,
  CLOB,
  BINARY_STREAM,
  ASCII_STREAM,
  CHARACTER_STREAM;

  /** MySQL's driver gives the row's own array each time, so a program takes it once. */
  boolean mayGiveArray() {
    return this == BYTES || this == OBJECT;
  }

  Object get(ResultSet row, String column) throws SQLException {
    return switch (this) {
      case BYTES -> row.getBytes(column);
      case OBJECT -> row.getObject(row.findColumn(column));
      case STRING -> row.getString(column);
      case BLOB -> row.getBlob(column);
      case CLOB -> row.getClob(row.findColumn(column));
      case BINARY_STREAM -> row.getBinaryStream(row.findColumn(column));
      case ASCII_STREAM -> row.getAsciiStream(column);
      case CHARACTER_STREAM -> row.getCharacterStream(column);
    };
  }
}
