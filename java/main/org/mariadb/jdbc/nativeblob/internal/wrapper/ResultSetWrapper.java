package org.mariadb.jdbc.nativeblob.internal.wrapper;

import java.io.InputStream;
import java.sql.Blob;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.Statement;
import java.sql.Types;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.binding.BlobSlot;
import org.mariadb.jdbc.nativeblob.internal.binding.BoundBlob;
import org.mariadb.jdbc.nativeblob.internal.binding.BoundBlobs;
import org.mariadb.jdbc.nativeblob.internal.driver.DriverKind;
import org.mariadb.jdbc.nativeblob.internal.value.Copies;

/** Replaces the blobs that come out of a row, and gives ours to the driver as updates. */
public final class ResultSetWrapper extends ForwardingResultSet implements ResultSet {
  private final ConnectionWrapper owner;
  private @Nullable StatementWrapper statement;

  /** Our blobs among the current row's unsent updates; null if there are none. */
  private @Nullable BoundBlobs bound;

  /** After an update, the driver's getters may return the application's own blob: never free it. */
  private boolean updated;

  ResultSetWrapper(
      ConnectionWrapper owner, @Nullable StatementWrapper statement, ResultSet results) {
    super(results);
    this.owner = owner;
    this.statement = statement;
  }

  @Override
  public @Nullable Blob getBlob(int index) throws SQLException {
    return isBytea(index)
        ? copyBytea(results.getBinaryStream(index))
        : owner.blobs.replace(results.getBlob(index), updated);
  }

  @Override
  public @Nullable Blob getBlob(String label) throws SQLException {
    return isBytea(label)
        ? copyBytea(results.getBinaryStream(label))
        : owner.blobs.replace(results.getBlob(label), updated);
  }

  @Override
  public @Nullable Object getObject(int index) throws SQLException {
    return owner.wrapValue(results.getObject(index), updated);
  }

  @Override
  public @Nullable Object getObject(int index, Map<String, Class<?>> types) throws SQLException {
    return owner.wrapValue(results.getObject(index, types), updated);
  }

  @Override
  public <T> @Nullable T getObject(int index, Class<T> type) throws SQLException {
    if (type == Blob.class) {
      return type.cast(getBlob(index));
    }
    if (type == NativeBlob.class) {
      return type.cast(
          isBytea(index)
              ? copyBytea(results.getBinaryStream(index))
              : owner.blobs.copy(results.getBlob(index), updated));
    }
    return owner.wrapValue(results.getObject(index, type), type, updated);
  }

  @Override
  public @Nullable Object getObject(String label) throws SQLException {
    return owner.wrapValue(results.getObject(label), updated);
  }

  @Override
  public @Nullable Object getObject(String label, Map<String, Class<?>> types) throws SQLException {
    return owner.wrapValue(results.getObject(label, types), updated);
  }

  @Override
  public <T> @Nullable T getObject(String label, Class<T> type) throws SQLException {
    if (type == Blob.class) {
      return type.cast(getBlob(label));
    }
    if (type == NativeBlob.class) {
      return type.cast(
          isBytea(label)
              ? copyBytea(results.getBinaryStream(label))
              : owner.blobs.copy(results.getBlob(label), updated));
    }
    return owner.wrapValue(results.getObject(label, type), type, updated);
  }

  @Override
  public void updateBlob(int index, @Nullable Blob value) throws SQLException {
    if (!bindIfOurs(index, value, Types.BLOB)) {
      super.updateBlob(index, value);
    }
  }

  @Override
  public void updateBlob(String label, @Nullable Blob value) throws SQLException {
    if (!bindIfOurs(label, value, Types.BLOB)) {
      super.updateBlob(label, value);
    }
  }

  @Override
  public void updateObject(int index, @Nullable Object value) throws SQLException {
    if (!bindIfOurs(index, value, Types.BLOB)) {
      super.updateObject(index, value);
    }
  }

  @Override
  public void updateObject(int index, @Nullable Object value, int scale) throws SQLException {
    if (!bindIfOurs(index, value, Types.BLOB)) {
      super.updateObject(index, value, scale);
    }
  }

  @Override
  public void updateObject(int index, @Nullable Object value, SQLType type) throws SQLException {
    if (!bindIfOurs(index, value, BoundBlob.typeCode(type))) {
      super.updateObject(index, value, type);
    }
  }

  @Override
  public void updateObject(int index, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    if (!bindIfOurs(index, value, BoundBlob.typeCode(type))) {
      super.updateObject(index, value, type, scale);
    }
  }

  @Override
  public void updateObject(String label, @Nullable Object value) throws SQLException {
    if (!bindIfOurs(label, value, Types.BLOB)) {
      super.updateObject(label, value);
    }
  }

  @Override
  public void updateObject(String label, @Nullable Object value, int scale) throws SQLException {
    if (!bindIfOurs(label, value, Types.BLOB)) {
      super.updateObject(label, value, scale);
    }
  }

  @Override
  public void updateObject(String label, @Nullable Object value, SQLType type) throws SQLException {
    if (!bindIfOurs(label, value, BoundBlob.typeCode(type))) {
      super.updateObject(label, value, type);
    }
  }

  @Override
  public void updateObject(String label, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    if (!bindIfOurs(label, value, BoundBlob.typeCode(type))) {
      super.updateObject(label, value, type, scale);
    }
  }

  @Override
  public void updateRow() throws SQLException {
    prepareToSend();
    results.updateRow();
    bound = null;
  }

  @Override
  public void insertRow() throws SQLException {
    prepareToSend();
    results.insertRow();
    bound = null;
  }

  // Each of the following discards the row's updates, and with them the blobs to send.

  @Override
  public boolean next() throws SQLException {
    return moved(results.next());
  }

  @Override
  public boolean previous() throws SQLException {
    return moved(results.previous());
  }

  @Override
  public boolean first() throws SQLException {
    return moved(results.first());
  }

  @Override
  public boolean last() throws SQLException {
    return moved(results.last());
  }

  @Override
  public boolean absolute(int row) throws SQLException {
    return moved(results.absolute(row));
  }

  @Override
  public boolean relative(int rows) throws SQLException {
    return moved(results.relative(rows));
  }

  @Override
  public void beforeFirst() throws SQLException {
    results.beforeFirst();
    bound = null;
  }

  @Override
  public void afterLast() throws SQLException {
    results.afterLast();
    bound = null;
  }

  @Override
  public void moveToInsertRow() throws SQLException {
    results.moveToInsertRow();
    bound = null;
  }

  @Override
  public void moveToCurrentRow() throws SQLException {
    results.moveToCurrentRow();
    bound = null;
  }

  @Override
  public void cancelRowUpdates() throws SQLException {
    results.cancelRowUpdates();
    bound = null;
  }

  @Override
  public void refreshRow() throws SQLException {
    results.refreshRow();
    bound = null;
  }

  @Override
  public void deleteRow() throws SQLException {
    results.deleteRow();
    bound = null;
  }

  @Override
  public void close() throws SQLException {
    results.close();
    bound = null;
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

  @Override
  void overwritten(int index) {
    updated = true;
    if (bound != null) {
      bound.forget(index);
    }
  }

  @Override
  void overwritten(String label) throws SQLException {
    updated = true;
    if (bound != null) {
      bound.forget(results.findColumn(label));
    }
  }

  /** PostgreSQL's driver has blobs only for large objects. */
  private boolean isBytea(int index) throws SQLException {
    return owner.blobs.driver() == DriverKind.POSTGRESQL
        && Copies.isBinaryType(results.getMetaData().getColumnType(index));
  }

  private boolean isBytea(String label) throws SQLException {
    return owner.blobs.driver() == DriverKind.POSTGRESQL && isBytea(results.findColumn(label));
  }

  private @Nullable NativeBlob copyBytea(@Nullable InputStream value) throws SQLException {
    return value == null ? null : owner.blobs.lifetime.adopt(Copies.ofStream(value));
  }

  private boolean bindIfOurs(String label, @Nullable Object value, int sqlType)
      throws SQLException {
    return owner.blobs.ours(value) != null && bindIfOurs(results.findColumn(label), value, sqlType);
  }

  private boolean bindIfOurs(int index, @Nullable Object value, int sqlType) throws SQLException {
    NativeBlob ours = owner.blobs.ours(value);
    if (ours == null) {
      return false;
    }
    int type = isBytea(index) ? Types.BINARY : sqlType;
    BoundBlob blob =
        BoundBlob.bind(BlobSlot.column(results, index), ours, type, owner.blobs.driver());
    updated = true;
    if (bound == null) {
      bound = new BoundBlobs();
    }
    bound.put(blob);
    return true;
  }

  private void prepareToSend() throws SQLException {
    if (bound != null) {
      bound.prepareToSend();
    }
  }

  private boolean moved(boolean onRow) {
    bound = null;
    return onRow;
  }
}
