package org.mariadb.jdbc.nativeblob.internal.jdbc.send;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CodingErrorAction;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Secrets;

/** One large parameter on its way to the server. It can be read any number of times. */
final class Upload implements AutoCloseable {
  static final String PREFIX = "nativeblobupload";
  static final int LETTERS = 24;

  /** What the driver does to the backslash shows how a value must be escaped. */
  final String token = PREFIX + Secrets.letters(LETTERS) + "\\";

  /** A byte[], a String, or a NativeBlob or NativeClob that this owns. */
  final Object content;

  private final Charset charset;
  private long size = -1;
  boolean isSent;

  Upload(Object content, Charset charset) {
    this.content = content;
    this.charset = charset;
  }

  boolean isText() {
    return content instanceof String || content instanceof NativeClob;
  }

  /** Returns the length of any kind of content, in bytes or characters. */
  static long lengthOf(Object content) throws SQLException {
    if (content instanceof byte[]) {
      return ((byte[]) content).length;
    }
    if (content instanceof String) {
      return ((String) content).length();
    }
    return content instanceof Clob ? ((Clob) content).length() : ((Blob) content).length();
  }

  /** Frees content that is native. */
  static void free(@Nullable Object content) {
    if (content instanceof NativeBlob) {
      ((NativeBlob) content).free();
    } else if (content instanceof NativeClob) {
      ((NativeClob) content).free();
    }
  }

  /** No fewer bytes than {@link #size}, and no work to find. */
  long maxSize() throws SQLException {
    return lengthOf(content) * (isText() ? (long) charset.newEncoder().maxBytesPerChar() : 1);
  }

  /** How many bytes {@link #writeTo} writes. */
  long size() throws IOException {
    try {
      if (size < 0) {
        size = isText() ? Counter.count(this::writeTo) : lengthOf(content);
      }
      return size;
    } catch (SQLException e) {
      throw Errors.forStream(e);
    }
  }

  /** For text only. */
  boolean hasBackslash() throws IOException {
    try {
      return content instanceof String
          ? ((String) content).contains("\\")
          : ((NativeClob) content).position("\\", 1) > 0;
    } catch (SQLException e) {
      throw Errors.forStream(e);
    }
  }

  void writeTo(OutputStream out) throws IOException {
    try {
      if (content instanceof byte[]) {
        out.write((byte[]) content);
      } else if (content instanceof NativeBlob) {
        ((NativeBlob) content).getBinaryStream().transferTo(out);
      } else {
        encode(
            content instanceof String
                ? new StringReader((String) content)
                : ((NativeClob) content).getCharacterStream(),
            out);
      }
    } catch (SQLException e) {
      throw Errors.forStream(e);
    }
  }

  @Override
  public void close() {
    free(content);
  }

  /** Unlike an {@code OutputStreamWriter}, this leaves no garbage and need not close the stream. */
  private void encode(Reader text, OutputStream out) throws IOException {
    CharsetEncoder encoder =
        charset
            .newEncoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .onUnmappableCharacter(CodingErrorAction.REPLACE);
    CharBuffer chars = CharBuffer.allocate(8 * 1024);
    ByteBuffer bytes = ByteBuffer.allocate(3 * chars.capacity());
    for (int count = 0; count >= 0; ) {
      count = text.read(chars.array(), chars.position(), chars.remaining());
      encoder.encode(
          chars.limit(chars.position() + Math.max(count, 0)).position(0), bytes.clear(), count < 0);
      out.write(bytes.array(), 0, bytes.position());
      chars.compact();
    }
  }
}
