package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.SQLException;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.core.access.PrivateAccess;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Dialect;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Copies;

/** What a getter gives for a value that has stayed in the driver's row. */
public final class KeptValues {
  /** From this length, a text is not copied on the heap even for a moment. */
  private static final int LONG_TEXT = 256 * 1024;

  private KeptValues() {}

  /** Returns a NativeClob in place of one of the driver's, whose text is on the heap. */
  public static NClob clobOf(Clob clob, Dialect dialect) throws SQLException {
    if (!dialect.has(Trait.HAS_UTF8_CLOBS)) {
      return PrivateAccess.get().clob(clob.getSubString(1, (int) clob.length()), false);
    }
    try (InputStream in = ((Blob) clob).getBinaryStream()) {
      if (in.available() < LONG_TEXT) {
        byte[] utf8 = in.readAllBytes();
        return PrivateAccess.get().clob(utf8, 0, utf8.length, true);
      }
      try (NativeBlob utf8 = NativeBlob.fromStream(in)) {
        return PrivateAccess.get().clob(utf8, UTF_8, true);
      }
    } catch (IOException e) {
      throw Copies.readFailed(e);
    }
  }

  /** Returns a {@code type} that has the content of {@code answer}, whatever becomes of its row. */
  static Object independentOfRow(Object answer, Class<?> type, Dialect dialect)
      throws SQLException {
    if (answer instanceof Clob && type.isAssignableFrom(NativeClob.class)) {
      return clobOf((Clob) answer, dialect);
    }
    try {
      if (answer instanceof InputStream
          && dialect.has(Trait.LENDS_ROWS)
          && type.isAssignableFrom(InputStream.class)) {
        return new ByteArrayInputStream(((InputStream) answer).readAllBytes());
      }
      if (answer instanceof InputStreamReader
          && dialect.has(Trait.LENDS_ROWS)
          && type.isAssignableFrom(Reader.class)) {
        return new StringReader(RealValue.textOf((Reader) answer));
      }
      return answer;
    } catch (IOException e) {
      throw Copies.readFailed(e);
    }
  }
}
