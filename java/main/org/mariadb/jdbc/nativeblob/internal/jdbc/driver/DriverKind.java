package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import java.sql.DatabaseMetaData;
import java.sql.SQLException;

/**
 * How each tested driver treats blobs. A table is needed because {@code locatorsUpdateCopy} cannot
 * be trusted: MariaDB and H2 deny that their blobs are copies, and PostgreSQL claims that its are.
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

  public boolean isMariaDb() {
    return this == MARIADB_2 || this == MARIADB_3 || this == MARIADB_4;
  }

  public boolean isMySql() {
    return this == MYSQL || this == MYSQL_WITH_LOCATORS;
  }

  /** Returns whether the driver loses a surrogate pair that two reads of a reader share. */
  public boolean splitsPairs() {
    return isMariaDb() || isMySql();
  }

  /** Returns whether the driver has binary columns for which it has no blob. */
  public boolean lacksSomeBlobs() {
    return this == POSTGRESQL || this == SQLITE;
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
