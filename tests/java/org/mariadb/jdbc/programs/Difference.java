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
  SOURCE_FAILS("A stream fails"),
  STREAM_IS_SPENT(
      "A stream is set again that the bare driver would have rewound, or not have read"),
  TEXT_IS_CONVERTED(
      "MySQL's driver is given a `Clob` or `Reader`, or a large text under `NO_BACKSLASH_ESCAPES`"),
  PAIRS_ARE_KEPT("A surrogate pair lies across two reads of a `Reader`"),
  CONNECTING_ASKS("Connecting"),
  SET_UP_IS_REFUSED("The URL asks for a [set-up that cannot work](#set-ups-that-are-refused)");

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
