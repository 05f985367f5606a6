package org.mariadb.jdbc.nativeblob;

/** The SQLStates of the errors that this package raises itself. */
final class SqlStates {
  static final String NO_DATA = "02000";
  static final String CONNECTION_CLOSED = "08003";
  static final String FREED = "0F001";
  static final String CARDINALITY = "21000";
  static final String OUT_OF_RANGE = "22011";
  static final String LENGTH_MISMATCH = "22026";
  static final String IO_ERROR = "58030";
  static final String NULL_ARGUMENT = "22004";
  static final String WRONG_SEQUENCE = "HY010";
  static final String INVALID_OPTION = "HY024";
  static final String NO_DRIVER = "IM002";

  private SqlStates() {}
}
