package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.JDBCType;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Database;

/** What the differential test must know of each class of value. Content is always a string. */
@SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
enum ValueKind {
  BLOB(
      NativeBlob.class,
      List.of(JDBCType.BLOB, JDBCType.OTHER, JDBCType.JAVA_OBJECT),
      List.of(JDBCType.BINARY, JDBCType.VARBINARY, JDBCType.LONGVARBINARY),
      List.of(JDBCType.VARCHAR, JDBCType.CLOB, JDBCType.INTEGER, JDBCType.ARRAY, JDBCType.NULL)) {
    @Override
    String content(int length) {
      return new String(Bytes.random(length), ISO_8859_1);
    }

    @Override
    AutoCloseable value(String content) {
      return new NativeBlob(content.getBytes(ISO_8859_1));
    }

    @Override
    List<String> columnTypes(Database database) {
      return database == Database.POSTGRESQL ? List.of("OID", "BYTEA") : List.of(database.blobType);
    }

    @Override
    String read(ResultSet row, boolean largeObject) throws SQLException {
      byte[] bytes = largeObject ? Bytes.of(row.getBlob(1)) : row.getBytes(1);
      return bytes == null ? null : new String(bytes, ISO_8859_1);
    }
  },

  CLOB(
      NativeClob.class,
      List.of(JDBCType.CLOB, JDBCType.NCLOB, JDBCType.OTHER, JDBCType.JAVA_OBJECT),
      List.of(JDBCType.VARCHAR, JDBCType.LONGVARCHAR, JDBCType.NVARCHAR, JDBCType.LONGNVARCHAR),
      List.of(JDBCType.BLOB, JDBCType.INTEGER, JDBCType.ARRAY)) {
    /** Only one pair, since the bare driver is no judge of those at the edge of its buffer. */
    @Override
    String content(int length) {
      return ("é€\uD83D\uDE00" + "'ß\\語x".repeat(length)).substring(0, length);
    }

    @Override
    AutoCloseable value(String content) {
      return new NativeClob(content);
    }

    @Override
    List<String> columnTypes(Database database) {
      return database == Database.POSTGRESQL
          ? List.of("OID", "TEXT")
          : List.of(database.clobType());
    }

    @Override
    String read(ResultSet row, boolean largeObject) throws SQLException {
      return largeObject ? new String(Bytes.of(row.getBlob(1)), UTF_8) : row.getString(1);
    }
  };

  final Class<?> valueClass;
  final List<JDBCType> lobTypes;
  final List<JDBCType> plainTypes;
  final List<JDBCType> conversions;

  ValueKind(
      Class<?> valueClass,
      List<JDBCType> lobTypes,
      List<JDBCType> plainTypes,
      List<JDBCType> conversions) {
    this.valueClass = valueClass;
    this.lobTypes = lobTypes;
    this.plainTypes = plainTypes;
    this.conversions = conversions;
  }

  /** Whether the call gives PostgreSQL a large object, and not a value for the row itself. */
  boolean makesLargeObject(Overload call) {
    boolean national = call.type() == JDBCType.NCLOB || call.method().getName().endsWith("NClob");
    return call.method().getDeclaringClass() != ResultSet.class
        && !national
        && (call.type() == null || lobTypes.contains(call.type()));
  }

  abstract String content(int length);

  abstract AutoCloseable value(String content);

  abstract List<String> columnTypes(Database database);

  abstract String read(ResultSet row, boolean largeObject) throws SQLException;
}
