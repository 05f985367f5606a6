package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.core.access.PrivateAccess;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;

/**
 * Decodes a large value as it is read, and like a {@code StringReader} can return to its mark from
 * any distance. The first return turns the value into a NativeClob, in which each costs nothing.
 */
final class LargeReader extends Reader {
  private final NativeBlob bytes;
  private final Charset charset;
  private @Nullable NativeClob decoded;
  private Reader text;
  private long position;
  private long mark;

  /** It owns {@code bytes}. */
  LargeReader(NativeBlob bytes, Charset charset) throws SQLException {
    this.bytes = bytes;
    this.charset = charset;
    InputStream in = bytes.getBinaryStream();
    text = charset.equals(UTF_8) ? new Utf8Reader(in) : new InputStreamReader(in, charset);
  }

  @Override
  public synchronized int read() throws IOException {
    int next = text.read();
    position += next < 0 ? 0 : 1;
    return next;
  }

  @Override
  public synchronized int read(char[] target, int offset, int length) throws IOException {
    int count = text.read(target, offset, length);
    position += Math.max(count, 0);
    return count;
  }

  /** Always, since a read never waits. */
  @Override
  public synchronized boolean ready() throws IOException {
    text.ready(); // Throws once it is closed.
    return true;
  }

  @Override
  public boolean markSupported() {
    return true;
  }

  @Override
  public synchronized void mark(int readLimit) throws IOException {
    if (readLimit < 0) {
      throw new IllegalArgumentException("The limit is " + readLimit + ", but must be 0 or more");
    }
    ready();
    mark = position;
  }

  @Override
  public synchronized void reset() throws IOException {
    ready();
    try {
      if (decoded == null) {
        decoded = (NativeClob) PrivateAccess.get().clob(bytes, charset, false);
      }
      Reader again = decoded.getCharacterStream();
      position = again.skip(mark);
      text = again;
    } catch (SQLException e) {
      throw Errors.forStream(e);
    }
  }

  @Override
  public synchronized void close() throws IOException {
    text.close();
    bytes.free();
    if (decoded != null) {
      decoded.free();
    }
  }
}
