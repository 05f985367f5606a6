package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.Objects;

/**
 * Decodes through short strings, which the JDK makes nearly twice as fast as its readers decode
 * mixed text.
 */
final class Utf8Reader extends Reader {
  private static final int LONGEST_SEQUENCE = 4;

  private final InputStream in;
  private final byte[] bytes = new byte[32 * 1024];
  private int undecoded;
  private String text = "";
  private int position;

  Utf8Reader(InputStream in) {
    this.in = in;
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, target.length);
    int count = 0;
    while (count < length && (position < text.length() || decodeMore())) {
      int step = Math.min(length - count, text.length() - position);
      text.getChars(position, position + step, target, offset + count);
      position += step;
      count += step;
    }
    return count == 0 && length > 0 ? -1 : count;
  }

  @Override
  public boolean ready() throws IOException {
    in.available(); // Throws once it is closed.
    return true;
  }

  @Override
  public void close() throws IOException {
    position = text.length();
    in.close();
  }

  private boolean decodeMore() throws IOException {
    int filled = undecoded + in.readNBytes(bytes, undecoded, bytes.length - undecoded);
    int end = filled < bytes.length ? filled : startOfLastSequence();
    text = new String(bytes, 0, end, UTF_8);
    position = 0;
    undecoded = filled - end;
    System.arraycopy(bytes, end, bytes, 0, undecoded);
    return end > 0;
  }

  /** No sequence, not even a malformed one, reaches across a byte that begins one. */
  private int startOfLastSequence() {
    for (int at = bytes.length - 1; at > bytes.length - LONGEST_SEQUENCE; at--) {
      if ((bytes[at] & 0xC0) != 0x80) {
        return at;
      }
    }
    return bytes.length;
  }
}
