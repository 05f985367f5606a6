package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import java.sql.Blob;
import java.sql.Clob;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;

/**
 * What each tested driver can do. No other package names one of these constants.
 *
 * <p>A table is needed because a driver's own account cannot be trusted: by {@code
 * locatorsUpdateCopy}, MariaDB and H2 deny that their blobs are copies, and PostgreSQL claims that
 * its are.
 */
public enum DriverKind {
  MARIADB_2(Writes.STAY_IN_THE_BLOB, Binding.OPENS_STREAM),
  MARIADB_3(Writes.STAY_IN_THE_BLOB, Binding.KEEPS_BLOB),
  MARIADB_4(Writes.STAY_IN_THE_BLOB, Binding.KEEPS_BLOB),
  MYSQL(Writes.STAY_IN_THE_BLOB, Binding.KEEPS_BLOB),
  MYSQL_WITH_LOCATORS(Writes.REACH_THE_DATABASE, Binding.KEEPS_BLOB),
  DERBY(Writes.STAY_IN_THE_BLOB, Binding.OPENS_STREAM),
  H2(Writes.STAY_IN_THE_BLOB, Binding.COPIES_VALUE),
  POSTGRESQL(Writes.REACH_THE_DATABASE, Binding.COPIES_VALUE),
  HSQLDB(Writes.STAY_IN_THE_BLOB, Binding.NEEDS_STREAM), // Except in an updatable result.
  SQLITE(Writes.STAY_IN_THE_BLOB, Binding.NEEDS_STREAM),
  UNKNOWN(Writes.UNKNOWN, Binding.NEEDS_STREAM);

  /** Where writes to the driver's own blobs go. */
  public enum Writes {
    STAY_IN_THE_BLOB,
    REACH_THE_DATABASE,
    UNKNOWN
  }

  /** What the driver does when {@code setBlob} gives it a blob that is not its own. */
  public enum Binding {
    /** Reads the blob afresh at each execution. */
    KEEPS_BLOB,
    /** Takes the blob's length and a stream, which serves for one execution. */
    OPENS_STREAM,
    /** Reads the whole value at once. */
    COPIES_VALUE,
    /** May refuse it, or cast it to a class of its own, and so must be given a stream. */
    NEEDS_STREAM
  }

  public final Writes writes;
  public final Binding binding;

  DriverKind(Writes writes, Binding binding) {
    this.writes = writes;
    this.binding = binding;
  }

  /**
   * Whether it is a driver for MariaDB and MySQL servers. Those give a blob of any binary column.
   */
  public boolean speaksMySqlProtocol() {
    return isMariaDb() || isMySql();
  }

  /** Whether it loses a surrogate pair that two reads of a reader share. */
  public boolean splitsPairs() {
    return speaksMySqlProtocol();
  }

  /**
   * Whether it opens a clob's reader at once, and sends the text as bytes, which the server does
   * not convert. Such a driver also serializes an object of the type OTHER.
   */
  public boolean sendsTextAsBytes() {
    return isMySql();
  }

  /** Whether it has binary columns for which it has no blob. */
  public boolean lacksSomeBlobs() {
    return hasLargeObjects() || lacksAllBlobs();
  }

  public boolean lacksAllBlobs() {
    return this == SQLITE;
  }

  /** Whether its LOB methods are only for columns that hold the number of a large object. */
  public boolean hasLargeObjects() {
    return this == POSTGRESQL;
  }

  public boolean isLargeObject(DriverCall<String> columnTypeName) throws SQLException {
    return hasLargeObjects() && "oid".equals(columnTypeName.run());
  }

  /**
   * Whether the reader of a CLOB may lose surrogate pairs, so that {@code getClob} must be used.
   */
  public boolean hasLossyReaders() {
    return this == DERBY;
  }

  /** Whether {@code getClob} takes any text column, and costs no further copy on the heap. */
  public boolean hasCheapClobs(boolean loadsDirectly) {
    return this == MARIADB_3 || this == MARIADB_4 || (isMySql() && loadsDirectly);
  }

  /**
   * Whether {@code getBlob} is the best way to a binary value. Connector/J has no stream for a
   * GEOMETRY.
   */
  public boolean hasCheapBlobs() {
    return isMariaDb() || this == MYSQL;
  }

  /**
   * Whether a column whose type is named BIT holds bytes. MySQL's driver also calls a TINYINT(1)
   * so.
   */
  public boolean readsBitsAsBytes(DriverCall<Integer> precision) throws SQLException {
    return isMariaDb() || (isMySql() && precision.run() > 1);
  }

  /** Whether it can read a value from the socket without holding its row. */
  public boolean streamsValues() {
    return this == MARIADB_4;
  }

  /** Whether it finds a prepared query's columns by running the query with empty parameters. */
  public boolean runsQueriesToDescribeThem() {
    return isMySql();
  }

  /** The fetch size with which it holds one row at a time. */
  public int rowByRowFetchSize() {
    return isMySql() ? Integer.MIN_VALUE : 1;
  }

  /** Whether this may free the driver's LOB once it has been copied. */
  public boolean isKnown() {
    return this != UNKNOWN;
  }

  /** Connector/J 4 has a blob that reads from the socket, and is void once the cursor moves. */
  public static boolean isReadOnce(Blob blob) {
    return blob.getClass().getName().equals("org.mariadb.jdbc.client.result.SequentialBlob");
  }

  /** HSQLDB's blob for a stored value writes to an updatable result's row. */
  public static boolean mayWriteToRow(Blob blob) {
    return blob.getClass().getName().equals("org.hsqldb.jdbc.JDBCBlobClient");
  }

  /** Derby's network driver turns a surrogate pair between two fetches into question marks. */
  public static boolean losesPairs(Clob clob) {
    return clob.getClass().getName().equals("org.apache.derby.client.am.ClientClob");
  }

  private boolean isMariaDb() {
    return this == MARIADB_2 || this == MARIADB_3 || this == MARIADB_4;
  }

  private boolean isMySql() {
    return this == MYSQL || this == MYSQL_WITH_LOCATORS;
  }

  /** None of the known drivers goes to the server for these answers. */
  public static DriverKind of(DatabaseMetaData metaData) throws SQLException {
    switch (String.valueOf(metaData.getDriverName())) {
      case "MariaDB Connector/J":
        int major = metaData.getDriverMajorVersion();
        return major < 3 ? MARIADB_2 : major == 3 ? MARIADB_3 : MARIADB_4;
      case "MySQL Connector/J":
        return metaData.locatorsUpdateCopy() ? MYSQL : MYSQL_WITH_LOCATORS;
      case "Apache Derby Embedded JDBC Driver":
      case "Apache Derby Network Client JDBC Driver":
        return DERBY;
      case "H2 JDBC Driver":
        return H2;
      case "PostgreSQL JDBC Driver":
        return POSTGRESQL;
      case "HSQL Database Engine Driver":
        return HSQLDB;
      case "SQLite JDBC":
        return SQLITE;
      default:
        return UNKNOWN;
    }
  }
}
