package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverProfile;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Option;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.LobParameter;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.WholePairsReader;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Copies;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Features;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.LazyBlobs;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Lifetime;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.WrappedConnection;

/** Decides which value the application gets in place of the driver's, and how long it lives. */
final class ConnectionValues {
  private final Connection connection;
  private final Set<Option> options;
  private final LazyBlobs lazyBlobs;
  final Lifetime lifetime;

  /** Found on first need, so that work without blobs pays nothing. A race only repeats the work. */
  private @Nullable DriverProfile driver;

  private @Nullable Boolean direct;

  ConnectionValues(
      Connection connection, boolean isDirect, Set<Option> options, LazyBlobs lazyBlobs)
      throws SQLException {
    direct = isDirect ? true : null;
    // Under direct, the first need may follow a lost connection. Asking would replace that error.
    driver = isDirect ? DriverProfile.of(connection.getMetaData()) : null;
    this.lazyBlobs = lazyBlobs;
    this.connection = connection;
    this.options = options;
    this.lifetime =
        options.contains(Option.FREE_WITH_TRANSACTION) ? new Lifetime() : Lifetime.INDEPENDENT;
  }

  DriverProfile driver() throws SQLException {
    DriverProfile known = driver;
    if (known == null) {
      known = DriverProfile.of(connection.getMetaData());
      driver = known;
    }
    return known;
  }

  /** Asks the connection, since the option may be in the URL of a pool beneath the wrapper. */
  boolean loadsDirectly() throws SQLException {
    Boolean known = direct;
    if (known == null) {
      known = WrappedConnection.loadsDirectly(connection);
      direct = known;
    }
    return known;
  }

  /** Returns whether {@link #replace} gives copies rather than the driver's own blobs. */
  boolean makesCopies() throws SQLException {
    return options.contains(Option.COPY_ALWAYS)
        || driver().writes == DriverProfile.Writes.STAY_IN_THE_BLOB;
  }

  /** Returns whether a value must stay the driver's, because a write to it updates its row. */
  boolean writesToRow(@Nullable Object value, ResultSet results) throws SQLException {
    return value instanceof Blob
        && driver().has(Trait.WRITES_TO_ROW, value)
        && results.getConcurrency() == ResultSet.CONCUR_UPDATABLE
        && !options.contains(Option.COPY_ALWAYS);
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
        && !driver().has(Trait.IS_READ_ONCE, original)) {
      return lazyBlobs.defer(original, mayFree(shared), lifetime);
    }
    return copy(original, shared);
  }

  /** Like {@link #replace}, but gives a NativeBlob whatever the driver and the options. */
  @Nullable NativeBlob copy(@Nullable Blob original, boolean shared) throws SQLException {
    if (original == null) {
      return null;
    }
    return lifetime.adopt(Copies.ofBlob(original, isFresh(original) || mayFree(shared)));
  }

  @Nullable NativeBlob copyBytes(@Nullable InputStream bytes) throws SQLException {
    return bytes == null ? null : lifetime.adopt(Copies.ofStream(bytes));
  }

  @Nullable NativeBlob copyBytes(byte @Nullable [] bytes) throws SQLException {
    return bytes == null ? null : copyBytes(new ByteArrayInputStream(bytes));
  }

  @Nullable NativeClob copyClob(@Nullable Clob original, boolean shared) throws SQLException {
    if (original == null) {
      return null;
    }
    return lifetime.adopt(Copies.ofClob(original, driver(), isFresh(original) || mayFree(shared)));
  }

  private @Nullable NativeClob copyText(@Nullable Reader text) throws SQLException {
    return text == null ? null : lifetime.adopt(Copies.ofReader(text));
  }

  /** Reads text by the first of a column's or OUT parameter's getters that the driver has. */
  @Nullable NativeClob readText(
      DriverCall<@Nullable Reader> reader,
      DriverCall<@Nullable Clob> clob,
      DriverCall<@Nullable String> string,
      boolean shared)
      throws SQLException {
    DriverCall<@Nullable NativeClob> byClob = () -> copyClob(clob.run(), shared);
    DriverCall<@Nullable NativeClob> byReader = () -> copyText(reader.run());
    if (driver().has(Trait.HAS_CHEAP_CLOBS)
        || (driver().has(Trait.SPEAKS_MYSQL) && loadsDirectly())) {
      return Features.getByFirstSupported(byClob, byReader);
    }
    return Features.getByFirstSupported(
        byReader,
        byClob,
        () -> {
          String text = string.run();
          return text == null ? null : copyText(new StringReader(text));
        });
  }

  /** Returns the driver's value, which is put under the lifetime if it is a new NativeClob. */
  <T> @Nullable T adoptIfClob(@Nullable T value, boolean shared) throws SQLException {
    if (value instanceof NativeClob && (!shared || isFresh(value))) {
      lifetime.adopt((NativeClob) value);
    }
    return value;
  }

  /** Returns the reader to give the driver, so that it stores each surrogate pair. */
  @Nullable Reader guard(@Nullable Reader text) throws SQLException {
    return text != null && driver().has(Trait.SPEAKS_MYSQL) ? new WholePairsReader(text) : text;
  }

  /** A lazy blob is loaded first, since its source may need the connection that sends it. */
  @Nullable Object loadIfLazy(@Nullable Object value) throws SQLException {
    return value instanceof Blob ? lazyBlobs.loadIfLazy(value) : value;
  }

  /** Under direct loading, each getter makes a value of ours that nothing else refers to. */
  private boolean isFresh(Object value) throws SQLException {
    return LobParameter.isOurs(value) && loadsDirectly();
  }

  private boolean mayFree(boolean shared) throws SQLException {
    return !shared && driver().isKnown();
  }
}
