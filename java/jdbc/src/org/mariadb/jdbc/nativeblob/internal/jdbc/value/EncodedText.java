package org.mariadb.jdbc.nativeblob.internal.jdbc.value;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CodingErrorAction;

/** A reader's text as bytes. As in a driver, what the character set lacks becomes "?". */
public final class EncodedText extends InputStream {
  private static final int BUFFER = 4 * 1024;

  private final Reader text;
  private final CharsetEncoder encoder;
  private final CharBuffer chars = CharBuffer.allocate(BUFFER);
  private final ByteBuffer bytes = ByteBuffer.allocate(3 * BUFFER).limit(0);
  private long left;
  private boolean hasEnded;

  /** Reads no more than {@code most} characters. */
  public EncodedText(Reader text, long most, Charset charset) {
    this.text = text;
    left = most;
    encoder =
        charset
            .newEncoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .onUnmappableCharacter(CodingErrorAction.REPLACE);
  }

  /** Whether it has stopped at its limit, and not at the reader's end. */
  public boolean isCut() {
    return left == 0;
  }

  @Override
  public int read() throws IOException {
    return fill() ? Byte.toUnsignedInt(bytes.get()) : -1;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (length > 0 && !fill()) {
      return -1;
    }
    int count = Math.min(length, bytes.remaining());
    bytes.get(target, offset, count);
    return count;
  }

  private boolean fill() throws IOException {
    while (!bytes.hasRemaining() && !hasEnded) {
      int count =
          left == 0
              ? -1
              : text.read(chars.array(), chars.position(), (int) Math.min(left, chars.remaining()));
      hasEnded = count < 0;
      left -= Math.max(count, 0);
      encoder.encode(
          chars.limit(chars.position() + Math.max(count, 0)).position(0), bytes.clear(), hasEnded);
      chars.compact();
      bytes.flip();
    }
    return bytes.hasRemaining();
  }
}
