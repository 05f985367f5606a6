package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import java.io.IOException;
import java.sql.SQLException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.core.stream.UnbufferedOutputStream;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Copies;

/**
 * Values that left their rows one after the other, in one blob: a single large one, or many that a
 * blob each would cost too much for. Thread-safe, since any thread may free it while it is filled.
 */
public final class ValueBlock {
  private static final int CAPACITY = 1 << 20;

  private final String secret;
  private final long firstSerial;
  private final boolean isLarge;

  /** Whether one before it was filled, so that it is likely to be too. */
  private final boolean expectsMany;

  // Guarded by this.
  private int count;
  private int[] ends = new int[1];
  private int[] formats = new int[1];
  private long lastRow;

  // Written by the thread that reads the socket.
  private volatile @Nullable NativeBlob blob;
  private @Nullable UnbufferedOutputStream filler;
  private volatile long stored;
  private long expected;
  private long arrived;
  private volatile @Nullable SQLException failure;
  private volatile boolean isFreed;

  /** Begins with {@code first}. {@code previous} is the block that has not taken it, if any. */
  ValueBlock(IncomingValue first, @Nullable ValueBlock previous) {
    secret = first.secret;
    firstSerial = first.serial;
    isLarge = first.isLarge;
    expectsMany = !isLarge && previous != null && !previous.isFreed && previous.count > 1;
    add(first);
  }

  /** Makes {@code next} the value that is being filled, if it belongs here. */
  synchronized boolean take(IncomingValue next) {
    boolean follows = next.serial == firstSerial + count && next.secret.equals(secret);
    if (isLarge
        || next.isLarge
        || isFreed
        || failure != null
        || !follows
        || expected + next.length > CAPACITY) {
      return false;
    }
    add(next);
    return true;
  }

  synchronized long lastRow() {
    return lastRow;
  }

  long firstSerial() {
    return firstSerial;
  }

  /** Returns the value that has this token, or null if it is not here. */
  synchronized @Nullable DivertedValue find(String token) throws SQLException {
    long place = StandIn.serialOf(token) - firstSerial;
    if (place < 0 || place >= count || !token.startsWith(secret)) {
      return null;
    }
    int index = (int) place;
    int start = index == 0 ? 0 : ends[index - 1];
    NativeBlob bytes = blob;
    if (bytes != null && stored >= ends[index]) {
      return new DivertedValue(bytes, start, ends[index] - start, isLarge, formats[index], token);
    }
    SQLException why = failure;
    if (why != null) {
      String message =
          "A value of " + (ends[index] - start) + " bytes could not be kept. " + why.getMessage();
      throw new SQLException(message, why.getSQLState(), why);
    }
    throw new SQLException("The value did not arrive whole", SqlStates.LENGTH_MISMATCH);
  }

  void free() {
    isFreed = true;
    NativeBlob bytes = blob;
    if (bytes != null) {
      bytes.free();
    }
  }

  /** Stores the next bytes. A refusal is kept for the getters, so that the row goes on arriving. */
  public void append(byte[] bytes, int offset, int length) {
    arrived += length;
    if (isFreed || failure != null) {
      return;
    }
    try {
      if (filler == null) {
        NativeBlob empty = NativeBlob.empty();
        filler = (UnbufferedOutputStream) empty.appendStream();
        blob = empty;
      }
      filler.write(bytes, offset, length);
      if (hasEnded()) {
        if (isLarge) {
          filler.finish();
        }
        stored = arrived;
      } else if (arrived == StandIn.HEAD) {
        filler.expect(expectsMany ? CAPACITY : expected);
      }
    } catch (SQLException e) {
      failure = e;
    } catch (IOException e) {
      failure = Copies.readFailed(e);
    }
    if (isFreed || (failure != null && stored == 0)) {
      free();
    }
  }

  /** Whether the value that is being filled has all arrived. */
  public boolean hasEnded() {
    return arrived == expected;
  }

  /** The remaining bytes will never come. */
  public void abandon() {
    if (stored == 0) {
      free();
    }
  }

  private synchronized void add(IncomingValue value) {
    if (count == ends.length) {
      ends = Arrays.copyOf(ends, 2 * count);
      formats = Arrays.copyOf(formats, 2 * count);
    }
    expected += value.length;
    // No server sends a value of over 1 GiB.
    ends[count] = Math.toIntExact(expected);
    formats[count++] = value.format;
    lastRow = value.row;
  }
}
