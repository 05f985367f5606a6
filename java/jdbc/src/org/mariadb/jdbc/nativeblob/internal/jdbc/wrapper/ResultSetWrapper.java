package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.sql.Blob;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverKind;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Copies;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Features;

/** Replaces the values that come out of a row. */
public final class ResultSetWrapper extends UpdatingResultSet implements ResultSet {
  private @Nullable StatementWrapper statement;

  ResultSetWrapper(
      ConnectionWrapper owner, @Nullable StatementWrapper statement, ResultSet results) {
    super(owner, results);
    this.statement = statement;
  }

  @Override
  public @Nullable Blob getBlob(int index) throws SQLException {
    return driverLacksBlob(index) ? copyBytes(index) : replace(results.getBlob(index));
  }

  @Override
  public @Nullable Blob getBlob(String label) throws SQLException {
    return owner.values.driver().lacksSomeBlobs()
        ? getBlob(results.findColumn(label))
        : replace(results.getBlob(label));
  }

  @Override
  public @Nullable Clob getClob(int index) throws SQLException {
    return owner.values.adoptIfClob(results.getClob(index), updated);
  }

  @Override
  public @Nullable Clob getClob(String label) throws SQLException {
    return owner.values.adoptIfClob(results.getClob(label), updated);
  }

  @Override
  public @Nullable NClob getNClob(int index) throws SQLException {
    return owner.values.adoptIfClob(results.getNClob(index), updated);
  }

  @Override
  public @Nullable NClob getNClob(String label) throws SQLException {
    return owner.values.adoptIfClob(results.getNClob(label), updated);
  }

  @Override
  public @Nullable Object getObject(int index) throws SQLException {
    return wrapValue(results.getObject(index), Object.class);
  }

  @Override
  public @Nullable Object getObject(int index, Map<String, Class<?>> types) throws SQLException {
    return wrapValue(results.getObject(index, types), Object.class);
  }

  @Override
  public <T> @Nullable T getObject(int index, Class<T> type) throws SQLException {
    if (type == Blob.class) {
      return type.cast(getBlob(index));
    }
    if (type == NativeBlob.class) {
      return type.cast(nativeBlob(index));
    }
    if (type == NativeClob.class) {
      return type.cast(nativeClob(index));
    }
    return wrapValue(results.getObject(index, type), type);
  }

  @Override
  public @Nullable Object getObject(String label) throws SQLException {
    return wrapValue(results.getObject(label), Object.class);
  }

  @Override
  public @Nullable Object getObject(String label, Map<String, Class<?>> types) throws SQLException {
    return wrapValue(results.getObject(label, types), Object.class);
  }

  @Override
  public <T> @Nullable T getObject(String label, Class<T> type) throws SQLException {
    if (type == Blob.class) {
      return type.cast(getBlob(label));
    }
    if (type == NativeBlob.class || type == NativeClob.class) {
      return getObject(results.findColumn(label), type);
    }
    return wrapValue(results.getObject(label, type), type);
  }

  @Override
  public void close() throws SQLException {
    super.close();
    if (statement != null) {
      statement.resultClosed();
    }
  }

  @Override
  @Nullable Statement wrap(@Nullable Statement driverStatement) {
    if (driverStatement == null) {
      return null;
    }
    if (statement == null) {
      statement = owner.wrapInternal(driverStatement);
    }
    return statement;
  }

  private @Nullable Blob replace(@Nullable Blob original) throws SQLException {
    return owner.values.writesToRow(original, results)
        ? original
        : owner.values.replace(original, updated);
  }

  private <T> @Nullable T wrapValue(@Nullable T value, Class<T> type) throws SQLException {
    return owner.values.writesToRow(value, results) ? value : owner.wrapValue(value, type, updated);
  }

  private @Nullable NativeBlob nativeBlob(int index) throws SQLException {
    DriverKind driver = owner.values.driver();
    // Other drivers' getBlob may refuse a VARBINARY.
    if (!driver.speaksMySqlProtocol() && isBinary(index)) {
      return copyBytes(index);
    }
    return Features.getByFirstSupported(
        () -> owner.values.copy(results.getBlob(index), updated), () -> copyBytes(index));
  }

  private @Nullable NativeClob nativeClob(int index) throws SQLException {
    DriverKind driver = owner.values.driver();
    DriverCall<String> type = () -> results.getMetaData().getColumnTypeName(index);
    if (driver.isLargeObject(type) || (driver.hasLossyReaders() && type.run().equals("CLOB"))) {
      return owner.values.copyClob(results.getClob(index), updated);
    }
    return owner.values.readText(
        () -> results.getCharacterStream(index),
        () -> results.getClob(index),
        () -> results.getString(index),
        updated);
  }

  private @Nullable NativeBlob copyBytes(int index) throws SQLException {
    return Features.getByFirstSupported(
        () -> owner.values.copyBytes(results.getBinaryStream(index)),
        () -> owner.values.copyBytes(results.getBytes(index)));
  }

  /** SQLite's driver has no blobs, and PostgreSQL's has them only for large objects. */
  private boolean driverLacksBlob(int index) throws SQLException {
    DriverKind driver = owner.values.driver();
    return driver.lacksSomeBlobs() && (driver.lacksAllBlobs() || isBinary(index));
  }

  private boolean isBinary(int index) throws SQLException {
    return Copies.isBinaryType(results.getMetaData().getColumnType(index));
  }
}
