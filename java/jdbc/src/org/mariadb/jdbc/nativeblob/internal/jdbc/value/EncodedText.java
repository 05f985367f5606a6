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

  /** With room for half a pair from the piece before. */
  private final CharBuffer chars = CharBuffer.allocate(BUFFER + 1);

  private final ByteBuffer bytes = ByteBuffer.allocate(3 * chars.capacity()).limit(0);
  private char[] piece = new char[BUFFER];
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
      int count = left == 0 ? -1 : readPiece();
      hasEnded = count < 0;
      left -= Math.max(count, 0);
      encoder.encode(chars.put(piece, 0, Math.max(count, 0)).flip(), bytes.clear(), hasEnded);
      chars.compact();
      bytes.flip();
    }
    return bytes.hasRemaining();
  }

  /** Into a whole array, as drivers read. {@code PlainReads} has the reasons. */
  private int readPiece() throws IOException {
    piece = left < piece.length ? new char[(int) left] : piece;
    int count = text.read(piece);
    if (count != 0) {
      return count;
    }
    int next = text.read();
    piece[0] = (char) next;
    return next < 0 ? -1 : 1;
  }
}
