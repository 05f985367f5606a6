package org.mariadb.jdbc.nativeblob.internal.jdbc.direct;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.send.Parameters;

/** Keeps large parameters from the driver, and has them sent at the socket. */
public class DirectPreparedStatement extends ForwardingPreparedStatement {
  /** Null until one may be large, so that other statements pay only for a null check. */
  private @Nullable Parameters parameters;

  private int lastIndex;

  DirectPreparedStatement(DirectConnection owner, PreparedStatement prepared) {
    super(owner, prepared);
  }

  @Override
  public void clearParameters() throws SQLException {
    prepared.clearParameters();
    if (parameters != null) {
      parameters.forgetAll();
    }
  }

  @Override
  public void addBatch() throws SQLException {
    if (parameters == null) {
      prepared.addBatch();
    } else {
      parameters.addBatch();
    }
  }

  @Override
  public void clearBatch() throws SQLException {
    prepared.clearBatch();
    if (parameters != null) {
      parameters.clearBatch();
    }
  }

  @Override
  public void close() throws SQLException {
    try {
      if (parameters != null) {
        parameters.forgetAll();
        parameters.clearBatch();
      }
    } finally {
      super.close();
    }
  }

  /**
   * A call's parameters may also be set by name, or be read back, so they are left to the driver.
   */
  @Override
  final boolean takes(@Nullable Object value) {
    return owner.sending != null
        && Parameters.mayBeLarge(owner.sending, value)
        && !isExposed
        && !(this instanceof CallableStatement);
  }

  @Override
  final void set(
      int index,
      Object value,
      Parameters.@Nullable Form form,
      long length,
      Parameters.Setter setter)
      throws SQLException {
    if (form == null
        || (form == Parameters.Form.NATIONAL && !owner.dialect.sendingCharset().equals(UTF_8))) {
      setter.set(value);
      overwritten(index);
      return;
    }
    if (parameters == null) {
      parameters = new Parameters(Objects.requireNonNull(owner.sending), prepared);
    }
    parameters.set(index, value, form, length, setter);
    lastIndex = Math.max(lastIndex, index);
  }

  @Override
  final void overwritten(int index) {
    lastIndex = Math.max(lastIndex, index);
    if (parameters != null) {
      parameters.forget(index);
    }
  }

  @Override
  final <T> T executePrepared(DriverCall<T> call) throws SQLException {
    return parameters == null
        ? execute(call, null)
        : parameters.execute(uploads -> execute(call, uploads));
  }

  @Override
  final <T> T executeBatch(DriverCall<T> call) throws SQLException {
    return parameters == null
        ? executeBatch(call, null)
        : parameters.executeBatch(lastIndex, uploads -> executeBatch(call, uploads));
  }

  @Override
  final boolean hidesStandIns() throws SQLException {
    return (parameters != null && parameters.hasBatch()) || super.hidesStandIns();
  }

  @Override
  final void exposed() throws SQLException {
    if (parameters != null) {
      parameters.handOver();
    }
    super.exposed();
  }
}
