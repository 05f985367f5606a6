package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.io.IOException;
import java.io.Reader;
import java.util.Objects;

/**
 * Never ends a read between the halves of a surrogate pair, unless it is asked for one character.
 * MariaDB's and MySQL's drivers encode each read on its own, and would store such a pair as "??".
 */
public final class WholePairsReader extends Reader {
  private static final int NONE = -1;

  private final Reader source;

  /** The high surrogate that the last read kept back. */
  private int held = NONE;

  private int heldAtMark = NONE;

  public WholePairsReader(Reader source) {
    this.source = source;
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, target.length);
    int count = 0;
    if (held != NONE && length > 0) {
      target[offset + count++] = (char) held;
      held = NONE;
    }
    while (count < length
        && (count == 0 || (count == 1 && Character.isHighSurrogate(target[offset])))) {
      int more = source.read(target, offset + count, length - count);
      if (more < 0) {
        return count == 0 ? -1 : count;
      }
      count += more;
    }
    if (count > 1 && Character.isHighSurrogate(target[offset + count - 1])) {
      held = target[offset + --count];
    }
    return count;
  }

  /** MySQL's driver marks and resets a reader, to send it again in the next execution. */
  @Override
  public boolean markSupported() {
    return source.markSupported();
  }

  @Override
  public void mark(int readLimit) throws IOException {
    source.mark(readLimit);
    heldAtMark = held;
  }

  @Override
  public void reset() throws IOException {
    source.reset();
    held = heldAtMark;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
