package org.mariadb.jdbc.nativeblob.internal.jdbc.send;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.JDBCType;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Pending;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Dialect;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Copies;

/**
 * Those of a statement's parameters that are large or may be, from their setters to their
 * execution.
 */
public final class Parameters {
  /** What a setter takes its value for. */
  public enum Form {
    BYTES,
    ASCII,
    TEXT,
    /** Text that a driver sends as UTF-8, whatever the connection's character set. */
    NATIONAL
  }

  /** Makes the application's own call, with this value. */
  public interface Setter {
    void set(Object value) throws SQLException;
  }

  /** Runs an execution whose commands have these uploads' tokens. */
  public interface Execution<T> {
    T run(@Nullable Uploads uploads) throws SQLException;
  }

  private final Sending sending;
  private final PreparedStatement statement;
  private final Map<Integer, Parameter> current = new TreeMap<>();
  private @Nullable Uploads batch;

  public Parameters(Sending sending, PreparedStatement statement) {
    this.sending = sending;
    this.statement = statement;
  }

  /** Returns what {@code setObject} takes a value for, or null if the driver has to convert it. */
  public static @Nullable Form formOf(@Nullable Object value, @Nullable Object type) {
    String name =
        type instanceof Integer
            ? nameOf((Integer) type)
            : type instanceof JDBCType ? type.toString() : "?";
    if (value instanceof String || value instanceof Clob || value instanceof Reader) {
      return type == null || name.endsWith("CHAR") || name.endsWith("CLOB") ? Form.TEXT : null;
    }
    boolean isBytes =
        value instanceof byte[] || value instanceof Blob || value instanceof InputStream;
    return isBytes && (type == null || name.endsWith("BINARY") || name.equals("BLOB"))
        ? Form.BYTES
        : null;
  }

  /** A stream or a LOB does not tell its length reliably, or cheaply. */
  public static boolean mayBeLarge(Sending sending, @Nullable Object value) {
    if (value instanceof String) {
      return ((String) value).length() >= sending.threshold(true);
    }
    if (value instanceof byte[]) {
      return ((byte[]) value).length >= sending.threshold(false);
    }
    return value instanceof InputStream
        || value instanceof Reader
        || value instanceof Blob
        || value instanceof Clob;
  }

  /** {@code length} is the setter's argument, or -1. */
  public void set(int index, Object value, Form form, long length, Setter setter)
      throws SQLException {
    Parameter parameter = new Parameter(sending, statement, index, value, form, length, setter);
    parameter.rest();
    forget(index);
    current.put(index, parameter);
  }

  public void forget(int index) {
    Parameter old = current.remove(index);
    if (old != null) {
      old.forget();
    }
  }

  public void forgetAll() {
    current.values().forEach(Parameter::forget);
    current.clear();
    sending.spentStreams.dropContent();
  }

  public boolean hasBatch() {
    return batch != null;
  }

  /** Gives the driver the real values, for an application that has unwrapped the statement. */
  public void handOver() throws SQLException {
    for (Parameter parameter : current.values()) {
      parameter.handOver();
    }
    current.clear();
  }

  public <T> T execute(Execution<T> execution) throws SQLException {
    try (Uploads uploads = bind(false)) {
      T result = execution.run(uploads);
      if (uploads != null) {
        uploads.requireSent();
      }
      return result;
    } finally {
      rest();
    }
  }

  public void addBatch() throws SQLException {
    try (Pending pending = new Pending()) {
      Uploads entry = pending.hold(bind(true));
      statement.addBatch();
      if (batch == null) {
        batch = pending.keep(entry);
      } else if (entry != null) {
        batch.addAll(pending.keep(entry));
      }
    } finally {
      rest();
    }
  }

  /**
   * The driver judges what fits into one statement by the tokens, so it must leave room for the
   * values.
   */
  public <T> T executeBatch(int parameters, Execution<T> execution) throws SQLException {
    Uploads uploads = batch;
    if (uploads == null) {
      return execution.run(null);
    }
    uploads.parameters = parameters;
    try {
      T counts =
          sending.dialect.leavingRoom(uploads.maxEscapedSize(), () -> execution.run(uploads));
      uploads.requireSent();
      return counts;
    } finally {
      clearBatch();
      rest(); // MySQL's driver is left with the last entry's parameters.
    }
  }

  /** No token may outlive its upload, not even in a statement that the driver caches. */
  public void clearBatch() throws SQLException {
    if (batch != null) {
      batch.close();
      batch = null;
      ifOpen(statement::clearBatch);
    }
  }

  private @Nullable Uploads bind(boolean isForBatch) throws SQLException {
    try (Pending pending = new Pending()) {
      Uploads uploads = null;
      List<Upload> inCommand = new ArrayList<>();
      for (Parameter parameter : current.values()) {
        Upload upload = parameter.bind(isForBatch);
        if (upload != null) {
          uploads = uploads != null ? uploads : pending.hold(new Uploads(sending.limit()));
          uploads.add(upload);
          if (parameter.isInCommand() && Dialect.isPreparedOnServer(statement)) {
            inCommand.add(upload);
          }
        }
      }
      if (uploads != null && uploads.maxEscapedSize() >= sending.limit()) {
        requireRoomInCommand(inCommand);
      }
      return pending.keep(uploads);
    }
  }

  private void requireRoomInCommand(List<Upload> uploads) throws SQLException {
    try {
      // What the command takes at least, with one parameter.
      long size = 18;
      for (Upload upload : uploads) {
        size += upload.size();
      }
      if (size >= sending.limit()) {
        throw new SQLNonTransientException(
            Uploads.tooLarge("The statement has at least " + size + " bytes", sending.limit()),
            SqlStates.TOO_LARGE);
      }
    } catch (IOException e) {
      throw Copies.readFailed(e);
    }
  }

  private void rest() throws SQLException {
    for (Parameter parameter : current.values()) {
      ifOpen(parameter::rest);
    }
  }

  /** On a connection that is lost, the error that matters is already on its way. */
  private void ifOpen(DriverCall.Action action) throws SQLException {
    try {
      action.run();
    } catch (SQLException e) {
      if (!statement.isClosed() && !statement.getConnection().isClosed()) {
        throw e;
      }
    }
  }

  private static String nameOf(int type) {
    return Arrays.stream(JDBCType.values())
        .filter(it -> it.getVendorTypeNumber() == type)
        .map(JDBCType::name)
        .findAny()
        .orElse("?");
  }
}
