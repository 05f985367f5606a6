package org.mariadb.jdbc.nativeblob.internal.core.error;

/** The SQLStates of the errors that Java raises; native code has its own. */
public final class SqlStates {
  public static final String NO_DATA = "02000";
  public static final String CONNECTION_CLOSED = "08003";
  public static final String NOT_SUPPORTED = "0A000";
  public static final String FREED = "0F001";
  public static final String CARDINALITY = "21000";
  public static final String OUT_OF_RANGE = "22011";
  public static final String INVALID_CAST = "22018";
  public static final String LENGTH_MISMATCH = "22026";
  public static final String TOO_LARGE = "54000";
  public static final String CANNOT_START = "58000";
  public static final String IO_ERROR = "58030";
  public static final String NULL_ARGUMENT = "22004";
  public static final String WRONG_SEQUENCE = "HY010";
  public static final String INVALID_OPTION = "HY024";
  public static final String NO_DRIVER = "IM002";

  private SqlStates() {}
}
