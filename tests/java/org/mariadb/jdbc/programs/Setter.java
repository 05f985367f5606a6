package org.mariadb.jdbc.programs;

import java.io.InputStream;
import java.io.Reader;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;

/** The ways to bind a value. Each picks the overload for the value's class. */
enum Setter {
  /** Such as {@code setBytes}, {@code setBlob(Blob)} and {@code setBinaryStream}. */
  USUAL,
  /** {@code setBlob} or {@code setClob} of a stream. */
  AS_LOB,
  /** The setters with an N, and {@code setAsciiStream}. */
  NATIONAL,
  OBJECT,
  OBJECT_WITH_TYPE;

  /** For a setter without a length. */
  static final int WHOLE = -1;

  boolean takesLength() {
    return this != OBJECT && this != OBJECT_WITH_TYPE;
  }

  void set(PreparedStatement statement, int index, Object value, int length) throws SQLException {
    boolean isText = value instanceof String || value instanceof Clob || value instanceof Reader;
    if (this == OBJECT) {
      statement.setObject(index, value);
    } else if (this == OBJECT_WITH_TYPE) {
      statement.setObject(index, value, isText ? Types.LONGVARCHAR : Types.LONGVARBINARY);
    } else if (value instanceof InputStream in) {
      setStream(statement, index, in, length);
    } else if (value instanceof Reader in) {
      setReader(statement, index, in, length);
    } else if (value instanceof byte[] bytes) {
      statement.setBytes(index, bytes);
    } else if (!isText) {
      statement.setBlob(index, (Blob) value);
    } else if (value instanceof String text) {
      if (this == NATIONAL) {
        statement.setNString(index, text);
      } else {
        statement.setString(index, text);
      }
    } else if (this == NATIONAL) {
      statement.setNClob(index, (NClob) value);
    } else {
      statement.setClob(index, (Clob) value);
    }
  }

  private void setStream(PreparedStatement statement, int index, InputStream in, int length)
      throws SQLException {
    if (length == WHOLE) {
      switch (this) {
        case AS_LOB -> statement.setBlob(index, in);
        case NATIONAL -> statement.setAsciiStream(index, in);
        default -> statement.setBinaryStream(index, in);
      }
    } else {
      switch (this) {
        case AS_LOB -> statement.setBlob(index, in, length);
        case NATIONAL -> statement.setAsciiStream(index, in, (long) length);
        default -> statement.setBinaryStream(index, in, length);
      }
    }
  }

  private void setReader(PreparedStatement statement, int index, Reader in, int length)
      throws SQLException {
    if (length == WHOLE) {
      switch (this) {
        case AS_LOB -> statement.setClob(index, in);
        case NATIONAL -> statement.setNCharacterStream(index, in);
        default -> statement.setCharacterStream(index, in);
      }
    } else {
      switch (this) {
        case AS_LOB -> statement.setClob(index, in, length);
        case NATIONAL -> statement.setNCharacterStream(index, in, length);
        default -> statement.setCharacterStream(index, in, length);
      }
    }
  }
}
