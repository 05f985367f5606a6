package org.mariadb.jdbc.nativeblob.internal.core.stream;

import java.io.IOException;
import java.io.OutputStream;
import java.sql.SQLException;
import java.util.Objects;

/** Writes straight through to a blob, from a position on or at its end. */
public final class UnbufferedOutputStream extends OutputStream {
  private final Turns turns = new Turns(() -> new IOException("The stream is closed"));
  private final ByteStore blob;
  private final boolean appends;
  private long position;

  private UnbufferedOutputStream(ByteStore blob, boolean appends, long position) {
    this.blob = blob;
    this.appends = appends;
    this.position = position;
  }

  public static OutputStream writingAt(ByteStore blob, long position) {
    return new UnbufferedOutputStream(blob, false, position);
  }

  public static OutputStream appendingTo(ByteStore blob) {
    return new UnbufferedOutputStream(blob, true, 1);
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  /** Appending nothing checks that the blob is alive, and opens no gap up to the position. */
  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, bytes.length);
    if (appends || length == 0) {
      turns.take(() -> blob.append(bytes, offset, length));
    } else {
      turns.take(() -> position += blob.setBytes(position, bytes, offset, length));
    }
  }

  @Override
  public void flush() throws IOException {
    turns.flush(blob);
  }

  @Override
  public void close() {
    turns.close();
  }

  /** Says, after the first write, how long the blob will be. Growing then takes fewer copies. */
  public void expect(long length) throws SQLException {
    blob.reserve(length);
  }

  /** Closes the stream of a blob that is complete, which then gives back its spare capacity. */
  public void finish() throws SQLException {
    close();
    blob.compact();
  }
}
