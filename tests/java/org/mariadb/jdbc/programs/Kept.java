package org.mariadb.jdbc.programs;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.SQLException;
import java.util.Arrays;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;

/** What a program does with any value that a getter may give. Connector/J's Clob is a Blob too. */
final class Kept {
  private Kept() {}

  /** Returns a value of the same kind that shares nothing with {@code value}. */
  static Object copy(Object value) throws IOException, SQLException {
    if (value instanceof Clob clob) {
      return new NativeClob(text(clob.getCharacterStream()));
    } else if (value instanceof Blob blob) {
      return new NativeBlob(blob.getBinaryStream().readAllBytes());
    } else if (value instanceof InputStream in) {
      return new ByteArrayInputStream(in.readAllBytes());
    } else if (value instanceof Reader in) {
      return new StringReader(text(in));
    }
    return value instanceof byte[] bytes ? bytes.clone() : value;
  }

  static boolean canChange(Object value) {
    return value instanceof byte[] || value instanceof NativeBlob || value instanceof NativeClob;
  }

  static void change(Object value, char letter) throws SQLException {
    if (value instanceof NativeClob clob) {
      clob.setString(1, letter + "ж");
    } else if (value instanceof NativeBlob blob) {
      blob.setBytes(1, new byte[] {(byte) letter});
    } else if (value instanceof byte[] bytes) {
      Arrays.fill(bytes, (byte) letter);
    }
  }

  static String describe(Object value) throws IOException, SQLException {
    if (value instanceof Clob clob) {
      return "clob " + describe(clob.getCharacterStream());
    } else if (value instanceof Blob blob) {
      return "blob " + describe(blob.getBinaryStream());
    } else if (value instanceof InputStream in) {
      return describe(in.readAllBytes());
    } else if (value instanceof Reader in) {
      return describe(text(in));
    } else if (value instanceof byte[] bytes) {
      return bytes.length + " bytes, hash " + Arrays.hashCode(bytes);
    } else if (value instanceof String text && text.length() > 20) {
      return text.length() + " chars, hash " + text.hashCode();
    }
    return String.valueOf(value);
  }

  static String text(Reader in) throws IOException {
    StringWriter text = new StringWriter();
    in.transferTo(text);
    return text.toString();
  }
}
