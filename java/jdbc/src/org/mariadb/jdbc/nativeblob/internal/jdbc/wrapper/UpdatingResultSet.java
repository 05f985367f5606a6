package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.sql.Blob;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.Types;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverKind;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.BoundValue;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.BoundValues;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.Payload;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.Request;

/** The half of a result set's wrapper that gives our values to the driver as updates. */
public abstract class UpdatingResultSet extends ForwardingResultSet {
  final ConnectionWrapper owner;

  /** Our values among the current row's unsent updates; null if there are none. */
  private @Nullable BoundValues bound;

  /**
   * After an update, the driver's getters may return the application's own value: never free it.
   */
  boolean updated;

  UpdatingResultSet(ConnectionWrapper owner, ResultSet results) {
    super(results);
    this.owner = owner;
  }

  @Override
  public void updateBlob(int index, @Nullable Blob value) throws SQLException {
    update(index, value, Types.BLOB, it -> results.updateBlob(index, (Blob) it));
  }

  @Override
  public void updateBlob(String label, @Nullable Blob value) throws SQLException {
    update(label, value, Types.BLOB, it -> results.updateBlob(label, (Blob) it));
  }

  @Override
  public void updateClob(int index, @Nullable Clob value) throws SQLException {
    update(index, value, Types.CLOB, it -> results.updateClob(index, (Clob) it));
  }

  @Override
  public void updateClob(String label, @Nullable Clob value) throws SQLException {
    update(label, value, Types.CLOB, it -> results.updateClob(label, (Clob) it));
  }

  @Override
  public void updateNClob(int index, @Nullable NClob value) throws SQLException {
    update(index, value, Types.NCLOB, it -> results.updateNClob(index, (NClob) it));
  }

  @Override
  public void updateNClob(String label, @Nullable NClob value) throws SQLException {
    update(label, value, Types.NCLOB, it -> results.updateNClob(label, (NClob) it));
  }

  @Override
  public void updateObject(int index, @Nullable Object value) throws SQLException {
    update(index, value, Request.ANY_TYPE, it -> results.updateObject(index, it));
  }

  @Override
  public void updateObject(int index, @Nullable Object value, int scale) throws SQLException {
    update(index, value, Request.ANY_TYPE, it -> results.updateObject(index, it, scale));
  }

  @Override
  public void updateObject(int index, @Nullable Object value, SQLType type) throws SQLException {
    update(index, value, Request.typeCode(type), it -> results.updateObject(index, it, type));
  }

  @Override
  public void updateObject(int index, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    update(
        index, value, Request.typeCode(type), it -> results.updateObject(index, it, type, scale));
  }

  @Override
  public void updateObject(String label, @Nullable Object value) throws SQLException {
    update(label, value, Request.ANY_TYPE, it -> results.updateObject(label, it));
  }

  @Override
  public void updateObject(String label, @Nullable Object value, int scale) throws SQLException {
    update(label, value, Request.ANY_TYPE, it -> results.updateObject(label, it, scale));
  }

  @Override
  public void updateObject(String label, @Nullable Object value, SQLType type) throws SQLException {
    update(label, value, Request.typeCode(type), it -> results.updateObject(label, it, type));
  }

  @Override
  public void updateObject(String label, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    update(
        label, value, Request.typeCode(type), it -> results.updateObject(label, it, type, scale));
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

  // Each of the following discards the row's updates, and with them the values to send.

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

  private void update(String label, @Nullable Object value, int sqlType, Request request)
      throws SQLException {
    if (owner.values.ours(value) == null) {
      request.passOn(value);
      overwritten(label);
    } else {
      update(results.findColumn(label), value, sqlType, request);
    }
  }

  private void update(int index, @Nullable Object value, int sqlType, Request request)
      throws SQLException {
    Object ours = owner.values.ours(value);
    if (ours == null) {
      request.passOn(value);
      overwritten(index);
      return;
    }
    Payload<?> payload = Payload.column(results, index, ours);
    DriverKind driver = owner.values.driver();
    int type = sqlType;
    if (driver.hasLargeObjects()) {
      int columnType = results.getMetaData().getColumnType(index);
      type = payload.isPlainType(columnType) ? columnType : sqlType;
    }
    BoundValue given = BoundValue.bind(payload, type, request, driver);
    updated = true;
    if (bound == null) {
      bound = new BoundValues();
    }
    bound.put(given);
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
