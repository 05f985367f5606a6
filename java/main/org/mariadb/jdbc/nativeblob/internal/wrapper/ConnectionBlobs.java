package org.mariadb.jdbc.nativeblob.internal.wrapper;

import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.driver.DriverKind;
import org.mariadb.jdbc.nativeblob.internal.driver.Option;
import org.mariadb.jdbc.nativeblob.internal.value.Copies;
import org.mariadb.jdbc.nativeblob.internal.value.LazyBlobs;
import org.mariadb.jdbc.nativeblob.internal.value.Lifetime;

/** Decides which blob the application gets in place of the driver's, and how long it lives. */
final class ConnectionBlobs {
  /** Connector/J 4's blob that reads from the socket, and is void once the cursor moves. */
  private static final String READ_ONCE_BLOB = "org.mariadb.jdbc.client.result.SequentialBlob";

  private final Connection connection;
  private final Set<Option> options;
  private final LazyBlobs lazyBlobs;
  final Lifetime lifetime;

  /** Found on first need, so that work without blobs pays nothing. A race only repeats the work. */
  private @Nullable DriverKind driver;

  ConnectionBlobs(Connection connection, Set<Option> options, LazyBlobs lazyBlobs) {
    this.lazyBlobs = lazyBlobs;
    this.connection = connection;
    this.options = options;
    this.lifetime =
        options.contains(Option.FREE_WITH_TRANSACTION) ? new Lifetime() : Lifetime.INDEPENDENT;
  }

  DriverKind driver() throws SQLException {
    DriverKind known = driver;
    if (known == null) {
      known = DriverKind.of(connection.getMetaData());
      driver = known;
    }
    return known;
  }

  /** Returns whether {@link #replace} gives copies rather than the driver's own blobs. */
  boolean makesCopies() throws SQLException {
    return options.contains(Option.COPY_ALWAYS)
        || driver().writes == DriverKind.Writes.STAY_IN_THE_BLOB;
  }

  /** Returns whether a result of plain {@code getObject} is for {@link #replace}. */
  static boolean isBinaryLob(@Nullable Object value) {
    return value instanceof Blob && !(value instanceof Clob); // MariaDbClob is both.
  }

  /**
   * Returns what {@code getBlob} gives for the driver's blob.
   *
   * @param shared whether the driver may hand out the same object again, so that it must stay valid
   */
  @Nullable Blob replace(@Nullable Blob original, boolean shared) throws SQLException {
    if (original == null || !makesCopies()) {
      return original;
    }
    if (options.contains(Option.LOAD_LAZILY)
        && !(original instanceof NativeBlob)
        && !original.getClass().getName().equals(READ_ONCE_BLOB)) {
      return lazyBlobs.defer(original, mayFree(shared), lifetime);
    }
    return copy(original, shared);
  }

  /** Like {@link #replace}, but gives a NativeBlob whatever the driver and the options. */
  @Nullable NativeBlob copy(@Nullable Blob original, boolean shared) throws SQLException {
    return original == null ? null : lifetime.adopt(Copies.ofBlob(original, mayFree(shared)));
  }

  /**
   * Returns the NativeBlob to send for a parameter, or null if the value is the driver's business.
   * A lazy blob is loaded first: its source may need the connection that is busy sending it.
   */
  @Nullable NativeBlob ours(@Nullable Object value) throws SQLException {
    Object loaded = value == null ? null : lazyBlobs.loadIfLazy(value);
    return loaded instanceof NativeBlob ? (NativeBlob) loaded : null;
  }

  private boolean mayFree(boolean shared) throws SQLException {
    return !shared && driver() != DriverKind.UNKNOWN;
  }
}
