package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a driver can do. The answers here are safe for an unknown driver, and each tested one has a
 * profile that knows better.
 *
 * <p>A driver's own account cannot be trusted: by {@code locatorsUpdateCopy}, MariaDB and H2 deny
 * that their blobs are copies, and PostgreSQL claims that its are.
 */
public class DriverProfile {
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

  final Set<Trait> traits = EnumSet.noneOf(Trait.class);
  private final Map<Trait, String> lobClasses = new EnumMap<>(Trait.class);

  DriverProfile(Writes writes, Binding binding, Trait... traits) {
    Collections.addAll(this.traits, traits);
    this.writes = writes;
    this.binding = binding;
  }

  /** None of the known drivers goes to the server for these answers. */
  public static DriverProfile of(DatabaseMetaData metaData) throws SQLException {
    switch (String.valueOf(metaData.getDriverName())) {
      case "MariaDB Connector/J":
        return new MariaDbProfile(
            metaData.getDriverMajorVersion(),
            metaData.getDriverMinorVersion(),
            String.valueOf(metaData.getURL()).contains("transactionReplay=true"));
      case "MySQL Connector/J":
        return new MySqlProfile(!metaData.locatorsUpdateCopy());
      case "Apache Derby Embedded JDBC Driver":
      case "Apache Derby Network Client JDBC Driver":
        return new DriverProfile(
                Writes.STAY_IN_THE_BLOB, Binding.OPENS_STREAM, Trait.HAS_LOSSY_READERS)
            .with("org.apache.derby.client.am.ClientClob", Trait.LOSES_PAIRS);
      case "H2 JDBC Driver":
        return new DriverProfile(Writes.STAY_IN_THE_BLOB, Binding.COPIES_VALUE);
      case "PostgreSQL JDBC Driver":
        return new PostgreSqlProfile();
      case "HSQL Database Engine Driver":
        return new DriverProfile(Writes.STAY_IN_THE_BLOB, Binding.NEEDS_STREAM)
            .with("org.hsqldb.jdbc.JDBCBlobClient", Trait.WRITES_TO_ROW);
      case "SQLite JDBC":
        return new DriverProfile(Writes.STAY_IN_THE_BLOB, Binding.NEEDS_STREAM, Trait.LACKS_BLOBS);
      default:
        return new DriverProfile(Writes.UNKNOWN, Binding.NEEDS_STREAM);
    }
  }

  /** Whether the driver's LOB may be freed once it has been copied. */
  public final boolean isKnown() {
    return writes != Writes.UNKNOWN;
  }

  public final boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /** Whether one of its own LOBs has the trait. */
  public final boolean has(Trait trait, Object lob) {
    return lob.getClass().getName().equals(lobClasses.get(trait));
  }

  /** Only while the profile is being set up, as is the next. */
  final DriverProfile with(String lobClass, Trait trait) {
    lobClasses.put(trait, lobClass);
    return this;
  }

  final void addIf(boolean holds, Trait trait) {
    if (holds) {
      traits.add(trait);
    }
  }

  /**
   * Returns its own connection if that can describe a query without running it, and has a cursor.
   * In auto-commit mode it must also be in no transaction that was begun by SQL.
   */
  public @Nullable Connection unwrapForCursor(Connection connection) throws SQLException {
    return null;
  }

  public final boolean isLargeObject(DriverCall<String> columnTypeName) throws SQLException {
    return has(Trait.SPEAKS_POSTGRESQL) && "oid".equals(columnTypeName.run());
  }

  /** Whether a column whose type is named BIT holds bytes. */
  public final boolean readsBitsAsBytes(DriverCall<Integer> precision) throws SQLException {
    return has(Trait.SPEAKS_MYSQL) && (!has(Trait.CALLS_BOOLEANS_BITS) || precision.run() > 1);
  }

  /** Returns a statement that describes its columns without being run, or null if there is none. */
  public @Nullable PreparedStatement prepareToDescribe(Connection connection, String sql)
      throws SQLException {
    return connection.prepareStatement(sql);
  }

  /** Whether it still has the entries of a batch that has failed, and would run them again. */
  public boolean holdsBatch(PreparedStatement statement) {
    return false;
  }

  /** The fetch size with which it holds one row at a time. */
  public int rowByRowFetchSize() {
    return 1;
  }
}
