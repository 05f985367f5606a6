package org.mariadb.jdbc.programs;

import org.mariadb.jdbc.programs.Value.Alphabet;
import org.mariadb.jdbc.programs.Value.Kind;

/**
 * Each way in which {@code direct} may differ from the bare driver: the rows of the table in
 * docs/direct.md, by their first cell. A program that meets any other has failed.
 */
enum Difference {
  // The judge allows for these.
  VALUE_IS_KEPT("A value is kept after its row, or shares an array with another"),
  BATCH_TAKES_COPIES("A value changes after `addBatch`"),
  STREAM_IS_REPEATED("A statement runs again with a stream still bound"),
  STREAM_IS_READ_AT_ADD_BATCH("A stream is in a batch"),
  STREAM_IS_NOT_READ_AHEAD("Connector/J is given a stream with a length"),
  SOURCE_FAILS("A stream fails with an `IOException`"),
  STREAM_IS_SPENT(
      "A stream is set again after a failure, or where the bare driver would have rewound it"),
  TEXT_IS_CONVERTED(
      "MySQL's driver is given a `Clob` or `Reader`, or a large text under `NO_BACKSLASH_ESCAPES`"),
  PAIRS_ARE_KEPT("A surrogate pair lies across two reads of a `Reader`"),
  STREAM_IS_SENT_AGAIN(
      "Connector/J sends a statement again as text, since the server cannot prepare it"),
  VALUE_IS_PADDED_ONCE("A stream of over 1 MiB goes into a UTF-16 or UTF-32 column on MySQL"),
  CONNECTING_ASKS("Connecting"),
  SET_UP_IS_REFUSED("The URL asks for a [set-up that cannot work](#set-ups-that-are-refused)"),

  // No program gets as far as these.
  VALUE_IS_TOO_LARGE("A parameter exceeds `max_allowed_packet`"),
  VALUES_ARE_TOO_LARGE(
      "With `useServerPrepStmts`, a statement's arrays and texts exceed it together"),
  DRIVERS_LIMIT_IS_IGNORED("A value is larger than the driver's `maxAllowedPacket`"),
  BULK_IS_CUT_ELSEWHERE("A batch of more than 16 MiB fails on Connector/J"),
  SESSION_CHANGES(
      "A session changes its `character_set_connection`, `binlog_format` or `max_statement_time`"),
  MODE_IS_SWITCHED("A session of MySQL's driver switches `NO_BACKSLASH_ESCAPES`"),
  CURSOR_IS_DROPPED(
      "With `useCursorFetch` on MySQL 8.4, a statement runs with a fetch size and then without"),
  STREAM_IS_SHARED(
      "One stream serves two parameters, and [the driver sends](#uploads) only the first"),
  NO_ROOM_FOR_STREAM("There is no room for a stream's copy"),
  NO_ROOM_FOR_VALUE("There is no room for a value that is read"),
  CLOB_IS_OURS("A clob of any size"),
  CAST_FAILS("A cast of a clob to `Blob`, or of a blob or clob to the driver's class"),
  UNWRAP_FAILS("`unwrap` of a result or statement that has stand-ins"),
  READ_AFTER_CLOSE(
      "A large value is read after its result has closed, or its stream after `close()`"),
  READ_AS_OTHER_TYPE(
      "A large value is read as a `UUID`, by a codec of your own, or as a number or time with more text after it"),
  MESSAGE_IS_SHORTER("An error message quotes a large value"),
  ROWS_ARE_NOT_SEQUENTIAL("Connector/J 4.0 with `setFetchSize(Integer.MIN_VALUE)`");

  final String row;

  Difference(String row) {
    this.row = row;
  }

  /** Whether such a value would differ in a way that the judge cannot allow for. */
  static boolean avoids(Setup setup, Kind kind, Alphabet alphabet) {
    boolean isConverted =
        kind.isText()
            && setup.route().isMySql()
            && !setup.isPlain()
            && setup.sqlMode().contains("BACKSLASH");
    return (alphabet == Alphabet.PAIRS && kind != Kind.STRING && kind != Kind.NATIVE_CLOB)
        || (alphabet == Alphabet.SPECIAL && isConverted);
  }
}
