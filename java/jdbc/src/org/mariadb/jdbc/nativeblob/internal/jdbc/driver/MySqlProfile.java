package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.mysql.cj.ServerPreparedQuery;
import com.mysql.cj.conf.ConnectionUrl;
import com.mysql.cj.conf.HostInfo;
import com.mysql.cj.conf.PropertyKey;
import com.mysql.cj.exceptions.CJException;
import com.mysql.cj.jdbc.JdbcConnection;
import com.mysql.cj.jdbc.MysqlSQLXML;
import com.mysql.cj.jdbc.ServerPreparedStatement;
import com.mysql.cj.jdbc.result.ResultSetInternalMethods;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.charset.Charset;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** MySQL Connector/J. */
final class MySqlProfile extends DirectProfile {
  private static final String REMOVE = "remove that option";

  /** Options that bypass the socket factory, or have the driver itself use values or results. */
  private static final Map<String, String> REMEDIES =
      Map.of(
          "namedPipePath", USE_TCP,
          "emulateLocators",
              REMOVE
                  + ", and change each query that selects 'column' AS alias to select the column itself. Without the option, such a query gives the column's name",
          "clobCharacterEncoding",
              REMOVE
                  + ", and declare each text column with the character set that its bytes are in",
          "autoDeserialize", REMOVE + ", and read serialized objects from getBinaryStream",
          "enablePacketDebug", REMOVE,
          "queryInterceptors", REMOVE,
          "includeInnodbStatusInDeadlockExceptions", REMOVE,
          "holdResultsOpenOverStatementClose",
              REMOVE + ", and read each result before you close its statement",
          "dontTrackOpenResources", REMOVE);

  MySqlProfile(boolean emulatesLocators) {
    super(
        "com.mysql.cj.jdbc.MysqlXADataSource",
        emulatesLocators ? Writes.REACH_THE_DATABASE : Writes.STAY_IN_THE_BLOB,
        Binding.KEEPS_BLOB,
        Trait.SENDS_TEXT_AS_BYTES,
        Trait.KEEPS_FIRST_MODE,
        Trait.CLOSES_ALL_RESULTS,
        Trait.CALLS_BOOLEANS_BITS,
        Trait.LENDS_ROWS);
    addIf(!emulatesLocators, Trait.HAS_CHEAP_BLOBS);
  }

  /** Whether it is release 8.0.33 or later. */
  static boolean isNewEnough(Driver driver) {
    try {
      Class<?> constants =
          Class.forName("com.mysql.cj.Constants", true, driver.getClass().getClassLoader());
      String version = String.valueOf(constants.getField("CJ_VERSION").get(null));
      return driver.getMajorVersion() >= 8 && !version.matches("8\\.0\\.([12]?\\d|3[0-2])(\\D.*)?");
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  /** It would run a client-side statement, with empty parameters, to describe it. */
  @Override
  public @Nullable PreparedStatement prepareToDescribe(Connection connection, String sql)
      throws SQLException {
    try {
      Class<?> mySql = Class.forName("com.mysql.cj.jdbc.JdbcConnection");
      return (PreparedStatement)
          mySql
              .getMethod("serverPrepareStatement", String.class)
              .invoke(connection.unwrap(mySql), sql);
    } catch (InvocationTargetException e) {
      throw failureOf(e);
    } catch (ReflectiveOperationException hiddenFromThisClassLoader) {
      return null;
    }
  }

  /** It does if it has failed before the first entry, as on a read-only connection. */
  @Override
  public boolean holdsBatch(PreparedStatement statement) {
    try {
      Class<?> mySql = Class.forName("com.mysql.cj.jdbc.JdbcStatement");
      Object entries = mySql.getMethod("getBatchedArgs").invoke(statement.unwrap(mySql));
      return entries != null && !((List<?>) entries).isEmpty();
    } catch (ReflectiveOperationException | SQLException hiddenOrClosed) {
      return false;
    }
  }

  @Override
  public int rowByRowFetchSize() {
    return Integer.MIN_VALUE;
  }

  @Override
  public Map<String, String> socketOptions() {
    return Map.of(FACTORY, SOCKET_PACKAGE + "MySqlSocketFactory");
  }

  @Override
  public Dialect.Factory configure(String url, Properties properties) throws SQLException {
    for (Map<String, String> host : Connected.optionsOfEachHost(url, properties)) {
      for (Map.Entry<String, String> remedy : REMEDIES.entrySet()) {
        if (isSet(host.get(remedy.getKey()))) {
          throw refusalOf(remedy.getKey(), remedy.getValue());
        }
      }
      if (!Objects.equals(socketOptions().get(FACTORY), host.get(FACTORY))) {
        throw bypassesFactory();
      } else if (isSet(host.get("useCompression"))) {
        throw compresses();
      }
    }
    return connection -> new Connected(connection, traits);
  }

  private static boolean isSet(@Nullable String value) {
    return value != null && !value.matches("(?i)|false|no");
  }

  /**
   * Decodes text by its column's collation. Only this names the driver's classes, which others may
   * not see.
   */
  private static final class Connected implements Dialect {
    private static final int BINARY_COLLATION = 63;
    private static final int JSON_TYPE = 245;

    /** More than the end of a stand-in that identifies it. */
    private static final int PEEK = 64;

    /** Older releases send all of a stream as long data, whatever its length is said to be. */
    private static final boolean HAS_OLD_LONG_DATA =
        Arrays.stream(ServerPreparedQuery.class.getDeclaredMethods())
            .anyMatch(it -> it.getName().equals("storeStreamOrReader"));

    private final JdbcConnection connection;

    private final Set<Trait> traits;

    Connected(Connection connection, Set<Trait> traits) throws SQLException {
      this.traits = traits;
      this.connection = connection.unwrap(JdbcConnection.class);
    }

    static List<Map<String, String>> optionsOfEachHost(String url, Properties properties) {
      try {
        return ConnectionUrl.getConnectionUrlInstance(url, properties).getHostsList().stream()
            .map(HostInfo::getHostProperties)
            .collect(Collectors.toList());
      } catch (CJException malformed) {
        return List.of(); // The driver is about to say so in its own words.
      }
    }

    /** Asks for bytes, since in UTF-16 a string would not show the end of a stand-in. */
    @Override
    public @Nullable String peek(Cell cell) throws SQLException {
      byte[] value = (byte[]) cell.as(byte[].class);
      if (value == null) {
        return null;
      }
      int count = Math.min(value.length, PEEK);
      return new String(value, value.length - count, count, ISO_8859_1);
    }

    @Override
    public Charset charsetOf(int type, int collation, Text form) {
      String name;
      if (form == Text.STRING && collation == BINARY_COLLATION) {
        name =
            connection.getPropertySet().getStringProperty(PropertyKey.characterEncoding).getValue();
      } else if (form == Text.NCLOB || type == JSON_TYPE) {
        return UTF_8;
      } else {
        name =
            connection
                .getSession()
                .getServerSession()
                .getCharsetSettings()
                .getJavaEncodingForCollationIndex(collation);
      }
      return name == null ? Charset.defaultCharset() : Charset.forName(name);
    }

    @Override
    public boolean isStreamed(ResultSet results) {
      return !isOn(PropertyKey.scrollTolerantForwardOnly);
    }

    @Override
    public SQLXML lazyXml(Cell cell) {
      // It asks its result for a stream, a reader or a string, and for nothing else.
      Class<?>[] owner = {ResultSetInternalMethods.class};
      InvocationHandler column = (proxy, getter, arguments) -> cell.as(getter.getReturnType());
      Object results = Proxy.newProxyInstance(owner[0].getClassLoader(), owner, column);
      return new MysqlSQLXML(
          (ResultSetInternalMethods) results, 1, connection.getExceptionInterceptor());
    }

    @Override
    public Charset sendingCharset() {
      return charsetOf(0, BINARY_COLLATION, Text.STRING);
    }

    @Override
    public boolean has(Trait trait) {
      return traits.contains(trait)
          || (trait == Trait.CLOSES_STREAMS && isOn(PropertyKey.autoClosePStmtStreams))
          || (trait == Trait.JOINS_BATCHES && isOn(PropertyKey.rewriteBatchedStatements));
    }

    @Override
    public boolean has(Trait trait, Statement statement) throws SQLException {
      // With several hosts, the statement is a proxy.
      boolean isOnServer = statement.isWrapperFor(ServerPreparedStatement.class);
      boolean rewinds = !(HAS_OLD_LONG_DATA && isOnServer);
      return (trait == Trait.IS_PREPARED_ON_SERVER && isOnServer)
          || (trait == Trait.REWINDS_STREAMS && rewinds)
          || (trait == Trait.REWINDS_READERS && rewinds && isOnServer)
          || (trait == Trait.CUTS_STREAMS
              && rewinds
              && isOn(PropertyKey.useStreamLengthsInPrepStmts));
    }

    private boolean isOn(PropertyKey option) {
      return connection.getPropertySet().getBooleanProperty(option).getValue();
    }
  }
}
