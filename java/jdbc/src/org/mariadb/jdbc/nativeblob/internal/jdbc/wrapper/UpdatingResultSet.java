package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.sql.Blob;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.Types;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverProfile;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.OurValues;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.ParameterTable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.SetterCall;

/** The half of a result set's wrapper that gives our values to the driver as updates. */
public abstract class UpdatingResultSet extends ForwardingResultSet {
  final ConnectionWrapper owner;

  /** Null unless the result's values may have been diverted. */
  final @Nullable DirectResult direct;

  /** Our values among the current row's unsent updates; null if there are none. */
  private @Nullable ParameterTable bound;

  /**
   * After an update, the driver's getters may return the application's own value: never free it.
   */
  boolean updated;

  UpdatingResultSet(ConnectionWrapper owner, ResultSet results, @Nullable DirectResult direct) {
    super(results);
    this.direct = direct;
    this.owner = owner;
  }

  @Override
  public void updateBlob(int index, @Nullable Blob value) throws SQLException {
    update(index, value, SetterCall.of(Types.BLOB, it -> results.updateBlob(index, (Blob) it)));
  }

  @Override
  public void updateBlob(String label, @Nullable Blob value) throws SQLException {
    update(label, value, SetterCall.of(Types.BLOB, it -> results.updateBlob(label, (Blob) it)));
  }

  @Override
  public void updateClob(int index, @Nullable Clob value) throws SQLException {
    update(index, value, SetterCall.of(Types.CLOB, it -> results.updateClob(index, (Clob) it)));
  }

  @Override
  public void updateClob(String label, @Nullable Clob value) throws SQLException {
    update(label, value, SetterCall.of(Types.CLOB, it -> results.updateClob(label, (Clob) it)));
  }

  @Override
  public void updateNClob(int index, @Nullable NClob value) throws SQLException {
    update(index, value, SetterCall.of(Types.NCLOB, it -> results.updateNClob(index, (NClob) it)));
  }

  @Override
  public void updateNClob(String label, @Nullable NClob value) throws SQLException {
    update(label, value, SetterCall.of(Types.NCLOB, it -> results.updateNClob(label, (NClob) it)));
  }

  @Override
  public void updateObject(int index, @Nullable Object value) throws SQLException {
    update(index, value, SetterCall.of(SetterCall.ANY_TYPE, it -> results.updateObject(index, it)));
  }

  @Override
  public void updateObject(int index, @Nullable Object value, int scale) throws SQLException {
    update(
        index,
        value,
        SetterCall.of(SetterCall.ANY_TYPE, it -> results.updateObject(index, it, scale)));
  }

  @Override
  public void updateObject(int index, @Nullable Object value, SQLType type) throws SQLException {
    update(
        index,
        value,
        SetterCall.of(SetterCall.typeCode(type), it -> results.updateObject(index, it, type)));
  }

  @Override
  public void updateObject(int index, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    update(
        index,
        value,
        SetterCall.of(
            SetterCall.typeCode(type), it -> results.updateObject(index, it, type, scale)));
  }

  @Override
  public void updateObject(String label, @Nullable Object value) throws SQLException {
    update(label, value, SetterCall.of(SetterCall.ANY_TYPE, it -> results.updateObject(label, it)));
  }

  @Override
  public void updateObject(String label, @Nullable Object value, int scale) throws SQLException {
    update(
        label,
        value,
        SetterCall.of(SetterCall.ANY_TYPE, it -> results.updateObject(label, it, scale)));
  }

  @Override
  public void updateObject(String label, @Nullable Object value, SQLType type) throws SQLException {
    update(
        label,
        value,
        SetterCall.of(SetterCall.typeCode(type), it -> results.updateObject(label, it, type)));
  }

  @Override
  public void updateObject(String label, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    update(
        label,
        value,
        SetterCall.of(
            SetterCall.typeCode(type), it -> results.updateObject(label, it, type, scale)));
  }

  @Override
  public void updateRow() throws SQLException {
    send(results::updateRow);
  }

  @Override
  public void insertRow() throws SQLException {
    send(results::insertRow);
  }

  // Each of the following discards the row's updates, and with them the values to send.

  @Override
  public boolean next() throws SQLException {
    return moved(direct == null ? results.next() : direct.next());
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
    boolean onRow = results.relative(rows);
    if (direct != null) {
      direct.movedBy(rows);
    }
    return moved(onRow);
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

  private void update(String label, @Nullable Object value, SetterCall call) throws SQLException {
    if (!OurValues.includes(owner.values.loadIfLazy(value))) {
      call.setter.set(value);
      overwritten(label);
    } else {
      update(results.findColumn(label), value, call);
    }
  }

  private void update(int index, @Nullable Object value, SetterCall call) throws SQLException {
    Object loaded = owner.values.loadIfLazy(value);
    if (loaded == null || !OurValues.includes(loaded)) {
      call.setter.set(value);
      overwritten(index);
      return;
    }
    DriverProfile driver = owner.values.driver();
    int column =
        driver.has(Trait.SPEAKS_POSTGRESQL)
            ? results.getMetaData().getColumnType(index)
            : Types.NULL;
    boolean isInRow =
        loaded instanceof NativeBlob
            ? SetterCall.isPlainBytes(column)
            : SetterCall.isPlainText(column);
    bound = bound != null ? bound : new ParameterTable();
    bound.put(
        index, OurValues.column(results, index, loaded, isInRow ? call.as(column) : call, driver));
    updated = true;
  }

  private void send(DriverCall.Action row) throws SQLException {
    if (bound == null) {
      row.run();
    } else {
      bound.sendOnce(row);
      bound = null;
    }
  }

  private boolean moved(boolean onRow) {
    bound = null;
    return onRow;
  }
}
