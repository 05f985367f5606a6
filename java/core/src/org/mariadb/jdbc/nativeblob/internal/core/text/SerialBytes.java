package org.mariadb.jdbc.nativeblob.internal.core.text;

import java.sql.SQLException;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.core.stream.ByteSequence;

/**
 * A clob as the content of the serialized form: the width of a character (one byte, 1 or 2), then
 * each character in so many bytes, the high one first. One instance serves one pass.
 *
 * <p>Users store these. Every later release must read them.
 */
public final class SerialBytes implements ByteSequence {
  private static final int NO_BYTE = -1;

  private final CharStore clob;
  private char[] chars = {};

  /** Zero until it is known. */
  private int width;

  /** The first byte of a character whose second is still to come. */
  private int highByte = NO_BYTE;

  public SerialBytes(CharStore clob) {
    this.clob = clob;
  }

  @Override
  public long length() throws SQLException {
    return 1 + clob.length() * width();
  }

  @Override
  public int read(long position, byte[] target, int offset, int count) throws SQLException {
    if (position == 1 && count > 0) {
      target[offset] = (byte) width();
      return 1 + read(2, target, offset + 1, count - 1);
    }
    int shift = width() - 1;
    int skipped = (int) (position - 2) & shift;
    int wanted = (skipped + count + shift) >> shift;
    char[] units = buffer(wanted);
    int found = clob.read(1 + ((position - 2) >> shift), units, 0, wanted);
    int copied = Math.max(0, Math.min(count, (found << shift) - skipped));
    for (int i = 0; i < copied; i++) {
      int at = skipped + i;
      char unit = units[at >> shift];
      boolean isLowByte = (at & shift) == shift;
      target[offset + i] = (byte) (isLowByte ? unit : unit >> 8);
    }
    return copied;
  }

  @Override
  public long append(byte[] bytes, int offset, int count) throws SQLException {
    char[] units = buffer(count);
    int filled = 0;
    for (int i = offset; i < offset + count; i++) {
      int next = bytes[i] & 0xff;
      if (width == 0) {
        width = requireWidth(next);
      } else if (width == 1) {
        units[filled++] = (char) next;
      } else if (highByte == NO_BYTE) {
        highByte = next;
      } else {
        units[filled++] = (char) (highByte << 8 | next);
        highByte = NO_BYTE;
      }
    }
    clob.setChars(clob.length() + 1, units, 0, filled);
    return count;
  }

  /** Checks the fewest characters that so many bytes can be. */
  @Override
  public void checkWrite(long position, long count) throws SQLException {
    clob.checkWrite(1, count < 0 ? count : (count - 1) / 2);
  }

  /** Ends the appending. */
  @Override
  public void compact() throws SQLException {
    if (width == 0 || highByte != NO_BYTE) {
      throw damaged("ends within a character");
    }
    clob.compact();
  }

  @Override
  public long revision() throws SQLException {
    return clob.revision();
  }

  @Override
  public void free() {
    clob.free();
  }

  private int width() throws SQLException {
    if (width == 0) {
      width = clob.isLatin1() ? 1 : 2;
    }
    return width;
  }

  private char[] buffer(int length) {
    if (chars.length < length) {
      chars = new char[length];
    }
    return chars;
  }

  private static int requireWidth(int width) throws SQLException {
    if (width != 1 && width != 2) {
      throw damaged("has characters of " + width + " bytes");
    }
    return width;
  }

  private static SQLException damaged(String how) {
    return Errors.of(SqlStates.IO_ERROR, "The serialized NativeClob is damaged: it " + how, null);
  }
}
