package org.mariadb.jdbc.nativeblob.internal.wrapper;

import java.sql.BatchUpdateException;
import java.sql.Blob;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.Types;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.binding.BlobSlot;
import org.mariadb.jdbc.nativeblob.internal.binding.BoundBlob;
import org.mariadb.jdbc.nativeblob.internal.binding.BoundBlobs;

/** Gives our blobs to the driver as parameters, and sees that each execution sends them whole. */
public class PreparedStatementWrapper extends ForwardingPreparedStatement
    implements PreparedStatement {
  /** Null until one of our blobs is bound, so that other statements pay only for a null check. */
  private @Nullable BoundBlobs bound;

  PreparedStatementWrapper(ConnectionWrapper owner, PreparedStatement prepared) {
    super(owner, prepared);
  }

  @Override
  public void setBlob(int index, @Nullable Blob value) throws SQLException {
    if (!bindIfOurs(index, value, Types.BLOB)) {
      super.setBlob(index, value);
    }
  }

  @Override
  public void setObject(int index, @Nullable Object value) throws SQLException {
    if (!bindIfOurs(index, value, Types.BLOB)) {
      super.setObject(index, value);
    }
  }

  @Override
  public void setObject(int index, @Nullable Object value, int type) throws SQLException {
    if (!bindIfOurs(index, value, type)) {
      super.setObject(index, value, type);
    }
  }

  @Override
  public void setObject(int index, @Nullable Object value, int type, int scale)
      throws SQLException {
    if (!bindIfOurs(index, value, type)) {
      super.setObject(index, value, type, scale);
    }
  }

  @Override
  public void setObject(int index, @Nullable Object value, SQLType type) throws SQLException {
    if (!bindIfOurs(index, value, BoundBlob.typeCode(type))) {
      super.setObject(index, value, type);
    }
  }

  @Override
  public void setObject(int index, @Nullable Object value, SQLType type, int scale)
      throws SQLException {
    if (!bindIfOurs(index, value, BoundBlob.typeCode(type))) {
      super.setObject(index, value, type, scale);
    }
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

  final void bind(BlobSlot<?> slot, NativeBlob value, int sqlType) throws SQLException {
    BoundBlob blob = BoundBlob.bind(slot, value, sqlType, owner.blobs.driver());
    if (bound == null) {
      bound = new BoundBlobs();
    }
    bound.put(blob);
  }

  private boolean bindIfOurs(int index, @Nullable Object value, int sqlType) throws SQLException {
    NativeBlob ours = owner.blobs.ours(value);
    if (ours == null) {
      return false;
    }
    bind(BlobSlot.parameter(prepared, index), ours, sqlType);
    return true;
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
