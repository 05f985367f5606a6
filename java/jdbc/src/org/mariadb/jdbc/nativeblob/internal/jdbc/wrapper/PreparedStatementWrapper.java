package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.io.Reader;
import java.sql.BatchUpdateException;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.Types;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.BoundValue;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.BoundValues;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.Payload;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.Request;

/** Gives our values to the driver as parameters, and sees that each execution sends them whole. */
public class PreparedStatementWrapper extends ForwardingPreparedStatement
    implements PreparedStatement {
  /** Null until one of our values is bound, so that other statements pay only for a null check. */
  private @Nullable BoundValues bound;

  PreparedStatementWrapper(ConnectionWrapper owner, PreparedStatement prepared) {
    super(owner, prepared);
  }

  @Override
  public void setBlob(int index, @Nullable Blob value) throws SQLException {
    set(index, value, Types.BLOB, it -> prepared.setBlob(index, (Blob) it));
  }

  @Override
  public void setClob(int index, @Nullable Clob value) throws SQLException {
    set(index, value, Types.CLOB, it -> prepared.setClob(index, (Clob) it));
  }

  @Override
  public void setNClob(int index, @Nullable NClob value) throws SQLException {
    set(index, value, Types.NCLOB, it -> prepared.setNClob(index, (NClob) it));
  }

  @Override
  public void setObject(int index, @Nullable Object value) throws SQLException {
    set(index, value, Request.ANY_TYPE, it -> prepared.setObject(index, it));
  }

  @Override
  public void setObject(int index, @Nullable Object value, int type) throws SQLException {
    set(index, value, type, it -> prepared.setObject(index, it, type));
  }

  @Override
  public void setObject(int index, @Nullable Object value, int type, int scale)
      throws SQLException {
    set(
        index,
        value,
        type,
        Request.withLength(scale, it -> prepared.setObject(index, it, type, scale)));
  }

  @Override
  public void setObject(int index, @Nullable Object value, SQLType type) throws SQLException {
    set(index, value, Request.typeCode(type), it -> prepared.setObject(index, it, type));
  }

  @Override
  public void setObject(int index, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    set(
        index,
        value,
        Request.typeCode(type),
        Request.withLength(scale, it -> prepared.setObject(index, it, type, scale)));
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader text) throws SQLException {
    super.setCharacterStream(index, owner.values.guard(text));
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader text, int length) throws SQLException {
    super.setCharacterStream(index, owner.values.guard(text), length);
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader text, long length)
      throws SQLException {
    super.setCharacterStream(index, owner.values.guard(text), length);
  }

  @Override
  public void setNCharacterStream(int index, @Nullable Reader text) throws SQLException {
    super.setNCharacterStream(index, owner.values.guard(text));
  }

  @Override
  public void setNCharacterStream(int index, @Nullable Reader text, long length)
      throws SQLException {
    super.setNCharacterStream(index, owner.values.guard(text), length);
  }

  @Override
  public void setClob(int index, @Nullable Reader text) throws SQLException {
    super.setClob(index, owner.values.guard(text));
  }

  @Override
  public void setClob(int index, @Nullable Reader text, long length) throws SQLException {
    super.setClob(index, owner.values.guard(text), length);
  }

  @Override
  public void setNClob(int index, @Nullable Reader text) throws SQLException {
    super.setNClob(index, owner.values.guard(text));
  }

  @Override
  public void setNClob(int index, @Nullable Reader text, long length) throws SQLException {
    super.setNClob(index, owner.values.guard(text), length);
  }

  @Override
  public void clearParameters() throws SQLException {
    super.clearParameters();
    if (bound != null) {
      bound.forgetAll();
    }
  }

  @Override
  public boolean execute() throws SQLException {
    prepareToSend();
    return super.execute();
  }

  @Override
  public ResultSet executeQuery() throws SQLException {
    prepareToSend();
    return super.executeQuery();
  }

  @Override
  public int executeUpdate() throws SQLException {
    prepareToSend();
    return super.executeUpdate();
  }

  @Override
  public long executeLargeUpdate() throws SQLException {
    prepareToSend();
    return super.executeLargeUpdate();
  }

  @Override
  public void addBatch() throws SQLException {
    prepareToSend();
    super.addBatch();
    if (bound != null) {
      bound.addedToBatch();
    }
  }

  @Override
  public int[] executeBatch() throws SQLException {
    try {
      checkBatch();
      return super.executeBatch();
    } finally {
      forgetBatch();
    }
  }

  @Override
  public long[] executeLargeBatch() throws SQLException {
    try {
      checkBatch();
      return super.executeLargeBatch();
    } finally {
      forgetBatch();
    }
  }

  @Override
  public void clearBatch() throws SQLException {
    super.clearBatch();
    forgetBatch();
  }

  @Override
  public void close() throws SQLException {
    bound = null;
    super.close();
  }

  @Override
  final void overwritten(int index) {
    if (bound != null) {
      bound.forget(index);
    }
  }

  final void forgetName(String name) {
    if (bound != null) {
      bound.forget(name);
    }
  }

  final void bind(Payload<?> payload, int sqlType, Request request) throws SQLException {
    BoundValue value = BoundValue.bind(payload, sqlType, request, owner.values.driver());
    if (bound == null) {
      bound = new BoundValues();
    }
    bound.put(value);
  }

  private void set(int index, @Nullable Object value, int sqlType, Request request)
      throws SQLException {
    Object ours = owner.values.ours(value);
    if (ours == null) {
      request.passOn(value instanceof Reader ? owner.values.guard((Reader) value) : value);
      overwritten(index);
    } else {
      bind(Payload.parameter(prepared, index, ours), sqlType, request);
    }
  }

  private void prepareToSend() throws SQLException {
    if (bound != null) {
      bound.prepareToSend();
    }
  }

  private void checkBatch() throws SQLException {
    if (bound != null) {
      try {
        bound.checkBatch();
      } catch (BatchUpdateException e) {
        prepared.clearBatch(); // As after any executeBatch, the next batch starts empty.
        throw e;
      }
    }
  }

  private void forgetBatch() {
    if (bound != null) {
      bound.forgetBatch();
    }
  }
}
