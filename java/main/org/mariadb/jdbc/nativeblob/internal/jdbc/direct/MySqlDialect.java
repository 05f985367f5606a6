package org.mariadb.jdbc.nativeblob.internal.jdbc.direct;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.mysql.cj.conf.PropertyKey;
import com.mysql.cj.jdbc.JdbcConnection;
import com.mysql.cj.jdbc.MysqlSQLXML;
import com.mysql.cj.jdbc.result.ResultSetInternalMethods;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.net.MalformedURLException;
import java.net.URL;
import java.nio.charset.Charset;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.wire.DivertedValue;

/** MySQL Connector/J, which decodes text by its column's collation. */
final class MySqlDialect implements Dialect {
  private static final int BINARY_COLLATION = 63;
  private static final int JSON_TYPE = 245;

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
    int count = Math.min(value.length, DivertedValue.TOKEN);
    return new String(value, value.length - count, count, ISO_8859_1);
  }

  @Override
  public Charset charsetOf(DivertedValue value, Text form) {
    String name;
    if (form == Text.STRING && value.collation == BINARY_COLLATION) {
      name =
          connection.getPropertySet().getStringProperty(PropertyKey.characterEncoding).getValue();
    } else if (form == Text.NCLOB || value.type == JSON_TYPE) {
      return UTF_8;
    } else {
      name =
          connection
              .getSession()
              .getServerSession()
              .getCharsetSettings()
              .getJavaEncodingForCollationIndex(value.collation);
    }
    return name == null ? Charset.defaultCharset() : Charset.forName(name);
  }

  @Override
  public URL parseUrl(String text) throws MalformedURLException {
    return new URL(text);
  }

  @Override
  public boolean isStreamed(ResultSet results) {
    return !connection
        .getPropertySet()
        .getBooleanProperty(PropertyKey.scrollTolerantForwardOnly)
        .getValue();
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
}
