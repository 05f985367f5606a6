package org.mariadb.jdbc.nativeblob.internal.direct;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.mysql.cj.conf.PropertyKey;
import com.mysql.cj.jdbc.JdbcConnection;
import java.net.MalformedURLException;
import java.net.URL;
import java.nio.charset.Charset;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.wire.DivertedValue;
import org.mariadb.jdbc.nativeblob.internal.wire.DriverCall;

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
  public @Nullable String peek(
      DriverCall<byte @Nullable []> bytes, DriverCall<@Nullable String> string)
      throws SQLException {
    byte[] value = bytes.run();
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
  public boolean streamsStrictly() {
    return !connection
        .getPropertySet()
        .getBooleanProperty(PropertyKey.scrollTolerantForwardOnly)
        .getValue();
  }

  @Override
  public boolean hasSequentialAccess() {
    return false;
  }
}
