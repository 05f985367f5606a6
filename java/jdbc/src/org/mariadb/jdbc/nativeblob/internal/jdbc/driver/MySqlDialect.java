package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.mysql.cj.ServerPreparedQuery;
import com.mysql.cj.conf.PropertyKey;
import com.mysql.cj.conf.RuntimeProperty;
import com.mysql.cj.jdbc.JdbcConnection;
import com.mysql.cj.jdbc.MysqlSQLXML;
import com.mysql.cj.jdbc.result.ResultSetInternalMethods;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.net.MalformedURLException;
import java.net.URL;
import java.nio.charset.Charset;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Statement;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** MySQL Connector/J, which decodes text by its column's collation. */
final class MySqlDialect implements Dialect {
  private static final int BINARY_COLLATION = 63;
  private static final int JSON_TYPE = 245;

  /** More than a token has. */
  private static final int PEEK = 64;

  /** Older releases send all of a stream as long data, whatever its length is said to be. */
  private static final boolean HAS_OLD_LONG_DATA =
      Arrays.stream(ServerPreparedQuery.class.getDeclaredMethods())
          .anyMatch(it -> it.getName().equals("storeStreamOrReader"));

  private final JdbcConnection connection;

  MySqlDialect(Connection connection) throws SQLException {
    this.connection = connection.unwrap(JdbcConnection.class);
  }

  /** Asks for bytes, since in UTF-16 a string would not show the token. */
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
  public URL parseUrl(String text) throws MalformedURLException {
    return new URL(text);
  }

  @Override
  public boolean isStreamed(ResultSet results) {
    return !option(PropertyKey.scrollTolerantForwardOnly).getValue();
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
  public boolean closesCurrentResult(int mode) {
    return mode == Statement.CLOSE_CURRENT_RESULT || mode == Statement.CLOSE_ALL_RESULTS;
  }

  @Override
  public boolean hasSequentialAccess() {
    return false;
  }

  @Override
  public String textOf(Clob clob) throws SQLException {
    return clob.getSubString(1, (int) clob.length());
  }

  @Override
  public int encodedSizeOf(Clob clob) {
    return 0;
  }

  @Override
  public boolean clobsShowText() {
    return false;
  }

  @Override
  public boolean replaysQueries() {
    return false;
  }

  @Override
  public Charset sendingCharset() {
    return charsetOf(0, BINARY_COLLATION, Text.STRING);
  }

  @Override
  public boolean sendsReadersAsText() {
    return false;
  }

  @Override
  public boolean cutsStreams(Statement statement) {
    return rewindsStreams(statement) && option(PropertyKey.useStreamLengthsInPrepStmts).getValue();
  }

  @Override
  public boolean rewindsStreams(Statement statement) {
    return !(HAS_OLD_LONG_DATA && Dialect.isPreparedOnServer(statement));
  }

  @Override
  public boolean closesStreams() {
    return option(PropertyKey.autoClosePStmtStreams).getValue();
  }

  @Override
  public <T> T leavingRoom(long bytes, DriverCall<T> batch) throws SQLException {
    RuntimeProperty<Boolean> rewrites = option(PropertyKey.rewriteBatchedStatements);
    if (!rewrites.getValue()) {
      return batch.run();
    }
    RuntimeProperty<Integer> limit =
        connection.getPropertySet().getIntegerProperty(PropertyKey.maxAllowedPacket);
    int before = limit.getValue();
    try {
      if (bytes < before / 2) {
        limit.setValue(before - (int) bytes);
      } else {
        rewrites.setValue(false);
      }
      return batch.run();
    } finally {
      limit.setValue(before);
      rewrites.setValue(true);
    }
  }

  private RuntimeProperty<Boolean> option(PropertyKey key) {
    return connection.getPropertySet().getBooleanProperty(key);
  }
}
