package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.Configuration;
import org.mariadb.jdbc.ServerPreparedStatement;

/** MariaDB Connector/J. */
final class MariaDbProfile extends DirectProfile {

  MariaDbProfile(int major, int minor, boolean replays) {
    super(
        "org.mariadb.jdbc.MariaDbDataSource",
        Writes.STAY_IN_THE_BLOB,
        major < 3 ? Binding.OPENS_STREAM : Binding.KEEPS_BLOB,
        Trait.HAS_CHEAP_BLOBS,
        Trait.HAS_UTF8_CLOBS,
        Trait.PIPELINES_BATCHES);

    with("org.mariadb.jdbc.client.result.SequentialBlob", Trait.IS_READ_ONCE);
    addIf(major >= 3, Trait.HAS_CHEAP_CLOBS);
    addIf(major >= 4, Trait.STREAMS_VALUES);
    addIf(major == 3 && minor < 3, Trait.KEEPS_CLEARED_BATCHES);
    addIf(100 * major + minor >= 302, Trait.PARSES_URLS_AS_URIS);
    addIf(replays, Trait.REPLAYS);
  }

  @Override
  public Map<String, String> socketOptions() {
    return Map.of(FACTORY, SOCKET_PACKAGE + "MariaDbSocketFactory", "tlsSocketType", "nativeblob");
  }

  @Override
  public Dialect.Factory configure(String url, Properties properties) throws SQLException {
    Dialect dialect = new Connected(url, (Properties) properties.clone());
    return connection -> dialect;
  }

  /** Takes all text for UTF-8. Only this names the driver's classes, which others may not see. */
  private final class Connected implements Dialect {
    Connected(String url, Properties properties) throws SQLException {
      Configuration options = Configuration.parse(url, properties);
      String hosts = options.addresses().toString();
      if (options.localSocket() != null || hosts.contains("(localSocket=")) {
        throw refusalOf("localSocket", USE_TCP);
      } else if (options.pipe() != null || hosts.contains("(pipe=")) {
        throw refusalOf("pipe", USE_TCP);
      } else if (!Objects.equals(socketOptions().get(FACTORY), options.socketFactory())) {
        throw bypassesFactory();
      } else if (options.useCompression()) {
        throw compresses();
      }
      addIf(options.transactionReplay(), Trait.REPLAYS);
      addIf(rewrites(options), Trait.JOINS_BATCHES);
    }

    @Override
    public boolean has(Trait trait) {
      return traits.contains(trait);
    }

    @Override
    public boolean has(Trait trait, Statement statement) {
      return trait == Trait.CUTS_STREAMS
          || (trait == Trait.IS_PREPARED_ON_SERVER && statement instanceof ServerPreparedStatement);
    }

    private boolean rewrites(Configuration options) {
      try {
        return options.rewriteBatchedStatements();
      } catch (NoSuchMethodError beforeThatOption) {
        return false;
      }
    }

    /** Asks for a string, since this driver has no bytes for a MySQL server's JSON. */
    @Override
    public @Nullable String peek(Cell cell) throws SQLException {
      return (String) cell.as(String.class);
    }

    @Override
    public Charset charsetOf(int type, int collation, Text form) {
      return UTF_8;
    }

    /** A result that the driver had to read whole can scroll, whatever type it reports. */
    @Override
    public boolean isStreamed(ResultSet results) {
      return results.getClass().getSimpleName().equals("StreamingResult");
    }

    @Override
    public Charset sendingCharset() {
      return UTF_8;
    }
  }
}
