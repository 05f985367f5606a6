package org.mariadb.jdbc.nativeblob.internal.core.stream;

import static org.mariadb.jdbc.nativeblob.internal.core.error.Errors.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.sql.Blob;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Pending;

/** Fills an empty blob from a stream or another class's blob, a buffer at a time. */
public final class Imports {
  private static final int FIRST_BUFFER = 2 * 1024;
  private static final int MAX_BUFFER = 64 * 1024;
  private static final long UNKNOWN = -1;

  private Imports() {}

  /** Puts content into an empty value. */
  public interface Filler<T> {
    void fill(T value) throws IOException, SQLException;
  }

  public static <T extends Value> void fillOrFree(T value, Filler<T> filler, String units)
      throws SQLException {
    try (Pending pending = new Pending()) {
      pending.<AutoCloseable>hold(value::free);
      try {
        filler.fill(value);
      } catch (IOException e) {
        String message = "The source failed after " + value.length() + " " + units + ": " + e;
        throw Errors.of(SqlStates.IO_ERROR, message, e);
      }
      pending.keep(value);
    }
  }

  public static void fromStream(ByteStore blob, InputStream in) throws IOException, SQLException {
    requireNonNull(in, "stream");
    append(blob, in, Long.MAX_VALUE);
  }

  public static void fromStream(ByteStore blob, InputStream in, long length)
      throws IOException, SQLException {
    requireNonNull(in, "stream");
    blob.checkWrite(1, length);
    requireLength(append(blob, in, length), length);
  }

  public static void fromBlob(ByteStore blob, Blob source) throws IOException, SQLException {
    requireNonNull(source, "blob");
    long reported = lengthOrUnknown(source);
    blob.checkWrite(1, Math.max(reported, 0));
    try (InputStream in = source.getBinaryStream()) {
      requireNonNull(in, "blob's stream");
      // A stream that was read before would otherwise pass for a shorter value.
      requireLength(append(blob, in, Long.MAX_VALUE), reported);
    }
  }

  /** Appends the stream's next {@code limit} bytes, or as many as it has, and returns how many. */
  private static long append(ByteStore blob, InputStream in, long limit)
      throws IOException, SQLException {
    boolean isArray = in.getClass() == ByteArrayInputStream.class && in.available() <= limit;
    long total = isArray ? appendArray(blob, in) : appendPieces(blob, in, limit);
    blob.compact();
    return total;
  }

  static long appendPieces(ByteSequence blob, InputStream in, long limit)
      throws IOException, SQLException {
    // Most values are small, so the buffer starts small and grows each time that it fills.
    byte[] buffer = new byte[(int) Math.min(limit, FIRST_BUFFER)];
    InputStream plain = new PlainReads(in, limit);
    long total = 0;
    while (total < limit) {
      if (total > 0 && buffer.length < MAX_BUFFER) {
        buffer = new byte[Math.min(buffer.length * 8, MAX_BUFFER)];
      }
      int wanted = (int) Math.min(buffer.length, limit - total);
      int count = plain.readNBytes(buffer, 0, wanted);
      blob.append(buffer, 0, count);
      total += count;
      if (count < wanted) {
        break;
      }
    }
    return total;
  }

  /** Most drivers' blobs give such a stream. It hands its array over, which saves a copy. */
  private static long appendArray(ByteStore blob, InputStream in) throws IOException, SQLException {
    try {
      return in.transferTo(UnbufferedOutputStream.appendingTo(blob));
    } catch (IOException e) {
      if (e.getCause() instanceof SQLException) {
        throw (SQLException) e.getCause();
      }
      throw e;
    }
  }

  private static long lengthOrUnknown(Blob source) throws SQLException {
    try {
      return source.length();
    } catch (SQLFeatureNotSupportedException | UnsupportedOperationException e) {
      return UNKNOWN;
    }
  }

  private static void requireLength(long actual, long promised) throws SQLException {
    if (actual < promised) {
      String message = "The source ended after " + actual + " of its " + promised + " bytes";
      throw Errors.of(SqlStates.LENGTH_MISMATCH, message, null);
    }
  }
}
