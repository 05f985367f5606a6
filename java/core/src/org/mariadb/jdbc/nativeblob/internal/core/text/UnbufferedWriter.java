package org.mariadb.jdbc.nativeblob.internal.core.text;

import java.io.IOException;
import java.io.Writer;
import java.util.Objects;
import org.mariadb.jdbc.nativeblob.internal.core.stream.Turns;

/** Writes straight through to a clob, from a position on. */
public final class UnbufferedWriter extends Writer {
  private final Turns turns = new Turns(() -> new IOException("The writer is closed"));
  private final CharStore clob;
  private long position;

  public UnbufferedWriter(CharStore clob, long position) {
    this.clob = clob;
    this.position = position;
  }

  /** The inherited method would hold a monitor. */
  @Override
  public void write(int c) throws IOException {
    write(new char[] {(char) c}, 0, 1);
  }

  @Override
  public void write(char[] chars, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, chars.length);
    turns.take(() -> position += clob.setChars(position, chars, offset, length));
  }

  /** The inherited method would copy the string on the heap first. */
  @Override
  public void write(String text, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, text.length());
    turns.take(() -> position += clob.setString(position, text, offset, length));
  }

  @Override
  public void flush() throws IOException {
    turns.flush(clob);
  }

  @Override
  public void close() {
    turns.close();
  }
}
