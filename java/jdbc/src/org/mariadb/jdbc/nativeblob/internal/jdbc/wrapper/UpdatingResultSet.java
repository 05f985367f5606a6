package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import static org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.SetterCall.typed;
import static org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.SetterCall.untyped;

import java.sql.Blob;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.Types;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverProfile;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.LobParameter;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.ParameterTable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.Place;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.SetterCall;

/** The half of a result set's wrapper that gives our values to the driver as updates. */
public abstract class UpdatingResultSet extends ForwardingResultSet {
  final ConnectionWrapper owner;

  /** Null unless the result's values may have been diverted. */
  final @Nullable DirectResult direct;

  /** Our values among the current row's unsent updates; null if there are none. */
  private @Nullable ParameterTable bound;

  /** After an update, a getter may return the application's own value: never free it. */
  boolean updated;

  UpdatingResultSet(ConnectionWrapper owner, ResultSet results, @Nullable DirectResult direct) {
    super(results);
    this.direct = direct;
    this.owner = owner;
  }

  @Override
  public void updateBlob(int index, @Nullable Blob value) throws SQLException {
    update(index, value, typed(Types.BLOB, it -> results.updateBlob(index, (Blob) it)));
  }

  @Override
  public void updateBlob(String label, @Nullable Blob value) throws SQLException {
    update(label, value, typed(Types.BLOB, it -> results.updateBlob(label, (Blob) it)));
  }

  @Override
  public void updateClob(int index, @Nullable Clob value) throws SQLException {
    update(index, value, typed(Types.CLOB, it -> results.updateClob(index, (Clob) it)));
  }

  @Override
  public void updateClob(String label, @Nullable Clob value) throws SQLException {
    update(label, value, typed(Types.CLOB, it -> results.updateClob(label, (Clob) it)));
  }

  @Override
  public void updateNClob(int index, @Nullable NClob value) throws SQLException {
    update(index, value, typed(Types.NCLOB, it -> results.updateNClob(index, (NClob) it)));
  }

  @Override
  public void updateNClob(String label, @Nullable NClob value) throws SQLException {
    update(label, value, typed(Types.NCLOB, it -> results.updateNClob(label, (NClob) it)));
  }

  @Override
  public void updateObject(int index, @Nullable Object value) throws SQLException {
    update(index, value, untyped(it -> results.updateObject(index, it)));
  }

  @Override
  public void updateObject(int index, @Nullable Object value, int scale) throws SQLException {
    update(index, value, untyped(it -> results.updateObject(index, it, scale)));
  }

  @Override
  public void updateObject(int index, @Nullable Object value, SQLType type) throws SQLException {
    update(index, value, typed(type, it -> results.updateObject(index, it, type)));
  }

  @Override
  public void updateObject(int index, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    update(index, value, typed(type, it -> results.updateObject(index, it, type, scale)));
  }

  @Override
  public void updateObject(String label, @Nullable Object value) throws SQLException {
    update(label, value, untyped(it -> results.updateObject(label, it)));
  }

  @Override
  public void updateObject(String label, @Nullable Object value, int scale) throws SQLException {
    update(label, value, untyped(it -> results.updateObject(label, it, scale)));
  }

  @Override
  public void updateObject(String label, @Nullable Object value, SQLType type) throws SQLException {
    update(label, value, typed(type, it -> results.updateObject(label, it, type)));
  }

  @Override
  public void updateObject(String label, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    update(label, value, typed(type, it -> results.updateObject(label, it, type, scale)));
  }

  @Override
  public void updateRow() throws SQLException {
    send(results::updateRow);
  }

  @Override
  public void insertRow() throws SQLException {
    send(results::insertRow);
  }

  @Override
  public boolean next() throws SQLException {
    boolean isOnRow = direct == null ? results.next() : direct.next();
    rowLeft();
    return isOnRow;
  }

  @Override
  public boolean relative(int rows) throws SQLException {
    boolean isOnRow = super.relative(rows);
    if (direct != null) {
      direct.movedBy(rows);
    }
    return isOnRow;
  }

  @Override
  final void rowLeft() {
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
    if (!LobParameter.isOurs(owner.values.loadIfLazy(value))) {
      call.setter.set(value);
      overwritten(label);
    } else {
      update(results.findColumn(label), value, call);
    }
  }

  private void update(int index, @Nullable Object value, SetterCall call) throws SQLException {
    Object loaded = owner.values.loadIfLazy(value);
    if (loaded == null || !LobParameter.isOurs(loaded)) {
      call.setter.set(value);
      overwritten(index);
      return;
    }
    DriverProfile driver = owner.values.driver();
    SetterCall typed = call;
    if (driver.has(Trait.SPEAKS_POSTGRESQL)) {
      SetterCall asColumn = call.as(results.getMetaData().getColumnType(index));
      typed = asColumn.isPlain(loaded instanceof NativeClob) ? asColumn : call;
    }
    bound = bound != null ? bound : new ParameterTable();

    bound.put(index, LobParameter.of(Place.of(results, index), loaded, typed, driver, null));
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
}
