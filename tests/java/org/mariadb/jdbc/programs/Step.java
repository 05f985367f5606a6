package org.mariadb.jdbc.programs;

import java.util.List;

/**
 * One line of a program. A step whose statement or result is missing does nothing, so any can be
 * left out. A {@code slot} names one of the program's prepared statements.
 */
sealed interface Step {
  record Prepare(int slot, String sql, boolean wantsKeys) implements Step {}

  record SetSmall(int slot, int index, Object value) implements Step {}

  record Set(int slot, int index, Setter setter, Value value, int length) implements Step {}

  /** Binds a value that the program has read and kept. */
  record SetKept(int slot, int index, int choice) implements Step {}

  record Call(int slot, Method method) implements Step {}

  /** Overwrites the start of an array, blob or clob that the program has made. */
  record Change(Value value) implements Step {}

  /** Stores rows by SQL alone, each of one letter. */
  record Fill(int firstId, int rows, int length) implements Step {}

  record Select(boolean isPrepared, int fetchSize) implements Step {}

  /** Moves on by so many rows, and keeps what each getter gives for a column of each. */
  record Read(int rows, String column, List<Getter> getters) implements Step {}

  record ChangeKept(int choice) implements Step {}

  enum Method {
    EXECUTE,
    ADD_BATCH,
    EXECUTE_BATCH,
    CLEAR_BATCH,
    CLEAR_PARAMETERS,
    TO_STRING,
    SET_TIMEOUT,
    CLOSE
  }

  enum Event implements Step {
    BEGIN,
    COMMIT,
    ROLLBACK,
    CLOSE_RESULT,
    READ_KEPT,
    KILL,
    RECONNECT
  }
}
