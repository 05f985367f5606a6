package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.sql.Blob;
import java.sql.Clob;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverProfile;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Copies;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Features;

/** Replaces the values that come out of a row. */
public final class ResultSetWrapper extends UpdatingResultSet implements ResultSet {
  private @Nullable StatementWrapper statement;

  ResultSetWrapper(
      ConnectionWrapper owner,
      @Nullable StatementWrapper statement,
      ResultSet results,
      @Nullable DirectResult direct) {
    super(owner, results, direct);
    this.statement = statement;
  }

  @Override
  public @Nullable Blob getBlob(int index) throws SQLException {
    return driverLacksBlob(index) ? copyBytes(index) : super.getBlob(index);
  }

  @Override
  public @Nullable Blob getBlob(String label) throws SQLException {
    return driverLacksSomeBlobs() ? getBlob(results.findColumn(label)) : super.getBlob(label);
  }

  @Override
  public <T> @Nullable T getObject(int index, Class<T> type) throws SQLException {
    if (type == Blob.class) {
      return type.cast(getBlob(index));
    }
    if (type == NativeBlob.class) {
      return type.cast(nativeBlob(index));
    }
    return type == NativeClob.class ? type.cast(nativeClob(index)) : super.getObject(index, type);
  }

  @Override
  public <T> @Nullable T getObject(String label, Class<T> type) throws SQLException {
    if (type == Blob.class) {
      return type.cast(getBlob(label));
    }
    boolean isOurs = type == NativeBlob.class || type == NativeClob.class;
    return isOurs ? getObject(results.findColumn(label), type) : super.getObject(label, type);
  }

  @Override
  public void close() throws SQLException {
    if (direct != null) {
      direct.release(); // First, so that the rows which the driver skips are not stored.
    }
    super.close();
    if (statement != null) {
      statement.resultClosed();
    }
  }

  @Override
  boolean mayHaveStandIns() {
    return direct != null && direct.standIns.exist();
  }

  @Override
  <T extends @Nullable Object> T get(int index, @Nullable Class<?> type, DriverCall<T> getter)
      throws SQLException {
    return wrapValue(serve(index, type, getter), type);
  }

  @Override
  <T extends @Nullable Object> T get(String label, @Nullable Class<?> type, DriverCall<T> getter)
      throws SQLException {
    return wrapValue(
        direct == null ? getter.run() : direct.serve(() -> results.findColumn(label), type, getter),
        type);
  }

  /** The driver's result leads to the driver's statement, so that one's secrets count too. */
  @Override
  boolean hidesStandIns() throws SQLException {
    return direct != null
        && (direct.hasDiverted() || (statement != null && statement.hidesStandIns()));
  }

  @Override
  void exposed() throws SQLException {
    if (statement != null) {
      statement.exposed();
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

  /** Returns what the getter would give on a driver that had the real value. */
  private <T extends @Nullable Object> T serve(
      int index, @Nullable Class<?> type, DriverCall<T> getter) throws SQLException {
    return direct == null ? getter.run() : direct.serve(() -> index, type, getter);
  }

  private <T extends @Nullable Object> T wrapValue(T value, @Nullable Class<?> type)
      throws SQLException {
    return owner.values.writesToRow(value, results) ? value : owner.wrapValue(value, type, updated);
  }

  private @Nullable NativeBlob nativeBlob(int index) throws SQLException {
    // Other drivers' getBlob may refuse a VARBINARY.
    if (!owner.values.driver().has(Trait.SPEAKS_MYSQL) && isBinary(index)) {
      return copyBytes(index);
    }
    return Features.getByFirstSupported(
        () -> owner.values.copy(serve(index, Blob.class, () -> results.getBlob(index)), updated),
        () -> copyBytes(index));
  }

  private @Nullable NativeClob nativeClob(int index) throws SQLException {
    DriverProfile driver = owner.values.driver();
    DriverCall<String> type = () -> results.getMetaData().getColumnTypeName(index);
    DriverCall<@Nullable Clob> clob = () -> serve(index, Clob.class, () -> results.getClob(index));
    if (driver.isLargeObject(type)
        || (driver.has(Trait.HAS_LOSSY_READERS) && type.run().equals("CLOB"))) {
      return owner.values.copyClob(clob.run(), updated);
    }
    return owner.values.readText(
        () -> getCharacterStream(index), clob, () -> getString(index), updated);
  }

  private @Nullable NativeBlob copyBytes(int index) throws SQLException {
    return Features.getByFirstSupported(
        () -> owner.values.copyBytes(getBinaryStream(index)),
        () -> owner.values.copyBytes(getBytes(index)));
  }

  /** SQLite's driver has no blobs, and PostgreSQL's has them only for large objects. */
  private boolean driverLacksBlob(int index) throws SQLException {
    return driverLacksSomeBlobs()
        && (owner.values.driver().has(Trait.LACKS_BLOBS) || isBinary(index));
  }

  private boolean driverLacksSomeBlobs() throws SQLException {
    return owner.values.driver().has(Trait.LACKS_BLOBS)
        || owner.values.driver().has(Trait.SPEAKS_POSTGRESQL);
  }

  private boolean isBinary(int index) throws SQLException {
    return Copies.isBinaryType(results.getMetaData().getColumnType(index));
  }
}
