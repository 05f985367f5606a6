package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.NClob;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLXML;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.core.access.PrivateAccess;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Dialect;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Dialect.Text;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;

/** Gives a diverted value the form that the driver gave its stand-in. */
final class RealValue {
  private final DivertedValue value;
  private final Connection connection;
  private final Dialect dialect;

  RealValue(DivertedValue value, Connection connection, Dialect dialect) {
    this.dialect = dialect;
    this.value = value;
    this.connection = connection;
  }

  /** Returns a {@code type} that is to the value what {@code answer} is to the stand-in. */
  Object inPlaceOf(Object answer, Class<?> type) throws SQLException {
    // Connector/J's Clob is a Blob too.
    if (answer instanceof Clob && type.isAssignableFrom(NativeClob.class)) {
      return clob((Clob) answer, type == NClob.class ? Text.NCLOB : Text.STRING);
    }
    if (answer instanceof Blob && type.isAssignableFrom(NativeBlob.class)) {
      return value.copy();
    }
    if (answer instanceof InputStream && type.isAssignableFrom(InputStream.class)) {
      return stream();
    }
    if (answer instanceof Reader && type.isAssignableFrom(Reader.class)) {
      Charset charset = charset(Text.READER, textOf((Reader) answer));
      if (!((Reader) answer).markSupported()) {
        return new InputStreamReader(stream(), charset);
      }
      return value.isLarge
          ? new LargeReader(value.copy(), charset)
          : new StringReader(new String(value.bytes(), charset));
    }
    if (answer instanceof String) {
      return new String(value.bytes(), charset(Text.STRING, (String) answer));
    }
    if (answer instanceof byte[] && Arrays.equals((byte[]) answer, value.standIn())) {
      return value.bytes();
    }
    return rarely(answer, type);
  }

  private Object rarely(Object answer, Class<?> type) throws SQLException {
    if (answer instanceof float[]) {
      return vector();
    }
    if (answer instanceof Float[]) {
      float[] vector = vector();
      return IntStream.range(0, vector.length).mapToObj(i -> vector[i]).toArray(Float[]::new);
    }
    if (answer instanceof Array && type.isAssignableFrom(Array.class)) {
      return connection.createArrayOf("float", (Float[]) rarely(new Float[0], Float[].class));
    }
    if (answer instanceof SQLXML && type.isAssignableFrom(SQLXML.class)) {
      SQLXML xml = connection.createSQLXML();
      xml.setString(text());
      return xml;
    }
    if (answer instanceof URL) {
      try {
        return dialect.has(Trait.PARSES_URLS_AS_URIS) ? new URI(text()).toURL() : new URL(text());
      } catch (MalformedURLException | URISyntaxException e) {
        throw new SQLException("The value is no URL", SqlStates.INVALID_CAST, e);
      }
    }
    throw unsupported("as a " + answer.getClass().getName());
  }

  private NClob clob(Clob answer, Text form) throws SQLException {
    Charset charset = charset(form, textOf(answer.getCharacterStream()));
    boolean showsText = dialect.has(Trait.HAS_UTF8_CLOBS);
    try (NativeBlob bytes = value.copy()) {
      return PrivateAccess.get().clob(bytes, charset, showsText);
    }
  }

  /** Like the driver's, it outlives its result. Closing it gives its share of the storage back. */
  private InputStream stream() throws SQLException {
    if (!value.isLarge) {
      return new ByteArrayInputStream(value.bytes());
    }
    NativeBlob own = value.copy();
    return new FilterInputStream(own.getBinaryStream()) {
      @Override
      public byte[] readAllBytes() throws IOException {
        return in.readAllBytes();
      }

      @Override
      public void close() {
        own.free();
      }
    };
  }

  private String text() throws SQLException {
    return new String(value.bytes(), dialect.charsetOf(value.type, value.collation, Text.STRING));
  }

  private float[] vector() throws SQLException {
    byte[] bytes = value.bytes();
    float[] vector = new float[bytes.length / Float.BYTES];
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(vector);
    return vector;
  }

  /** Returns the driver's character set, having checked it against what the driver did. */
  private Charset charset(Text form, String driversText) throws SQLException {
    Charset charset = dialect.charsetOf(value.type, value.collation, form);
    if (!new String(value.standIn(), charset).equals(driversText)) {
      throw unsupported("in the character set that the driver has chosen");
    }
    return charset;
  }

  static String textOf(Reader standIn) throws SQLException {
    StringWriter text = new StringWriter();
    try {
      standIn.transferTo(text);
    } catch (IOException e) {
      throw new SQLException(e.getMessage(), SqlStates.IO_ERROR, e);
    }
    return text.toString();
  }

  private static SQLException unsupported(String how) {
    return new SQLFeatureNotSupportedException(
        "Under nativeblob.load=direct, a large value cannot be read "
            + how
            + ". Use getBytes, or"
            + " unwrap the statement before you execute it",
        SqlStates.NOT_SUPPORTED);
  }
}
