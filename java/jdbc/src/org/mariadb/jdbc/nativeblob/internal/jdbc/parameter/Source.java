package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Pending;
import org.mariadb.jdbc.nativeblob.internal.core.stream.PlainReads;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.EncodedText;

/** An application's stream or reader: read to its end, and left as the bare driver leaves it. */
abstract class Source {
  /** With the driver's wider mark, a buffered stream would keep all of itself on the heap. */
  private static final int LONGEST_REWIND = 1 << 20;

  /** How much of a large value's start is kept, to tell whether a stream is back there. */
  static final int HEAD = 256;

  private final Closeable stream;

  /** In bytes or characters. */
  final long wanted;

  final Uploader uploader;

  /** What the driver has last been given for it, if that shows whether the driver has read it. */
  @Nullable Repeatable givenInItsPlace;

  /** Whether we have used it up, and no execution has stored it yet. */
  private boolean isOwed;

  private byte[] head = {};
  private long size = Long.MAX_VALUE;
  private boolean isCut = true;

  private Source(Closeable stream, long length, Uploader uploader) throws SQLException {
    this.stream = stream;
    this.uploader = uploader;
    wanted = length >= 0 && uploader.has(Trait.CUTS_STREAMS) ? length : Long.MAX_VALUE;
    Errors.requireNonNull(stream, "LOB's stream");
  }

  static Source of(InputStream in, long length, Uploader uploader) throws SQLException {
    return new Source(in, length, uploader) {
      @Override
      boolean mark(int limit) throws SQLException {
        boolean rewinds = in.markSupported() && uploader.has(Trait.REWINDS_STREAMS);
        if (rewinds) {
          in.mark(limit);
        }
        return rewinds;
      }

      @Override
      void reset() throws IOException {
        in.reset();
      }

      @Override
      Content copy() throws IOException, SQLException {
        return copy(new PlainReads(in, wanted), wanted, copied -> copied == wanted);
      }
    };
  }

  static Source of(Reader in, long length, Uploader uploader) throws SQLException {
    return new Source(in, length, uploader) {
      @Override
      boolean mark(int limit) throws SQLException {
        boolean rewinds = in.markSupported() && uploader.has(Trait.REWINDS_READERS);
        try {
          if (rewinds) {
            in.mark(limit);
          }
          return rewinds;
        } catch (IOException unmarked) {
          return false; // The driver goes on too.
        }
      }

      @Override
      void reset() throws IOException {
        in.reset();
      }

      @Override
      Content copy() throws IOException, SQLException {
        EncodedText bytes = uploader.encode(in, wanted);
        return copy(bytes, Long.MAX_VALUE, copied -> bytes.isCut());
      }
    };
  }

  /** Sets a mark if the bare driver would go back to one, and returns whether it has. */
  abstract boolean mark(int limit) throws SQLException;

  abstract void reset() throws IOException;

  abstract Content copy() throws IOException, SQLException;

  /** Returns the whole value, or throws. */
  final Content read(SpentStreams spent) throws IOException, SQLException {
    Content earlier = spent.contentOf(stream, wanted);
    if (earlier != null) {
      return earlier;
    }
    boolean closes = uploader.dialect.has(Trait.CLOSES_STREAMS);
    boolean isMarked = !closes && mark(LONGEST_REWIND + 1);
    Content whole = null;
    try (Pending pending = new Pending()) {
      Content content = copy();
      pending.<AutoCloseable>hold(content::free);
      SpentStreams.requireWhole(stream, content, wanted);
      if (closes) {
        stream.close();
      }
      head = content.head;
      size = content.length();
      isCut = content.isCut;
      whole = content;
      return pending.keep(content);
    } finally {
      isOwed = !isMarked;
      if (isMarked && !rewind()) {
        spent.noteTooLongToRewind(stream, stream instanceof Reader ? null : whole);
      } else if (whole == null) {
        noteEnd(false);
      }
    }
  }

  /** Until its batch has run, the program may take further parts of it, but not an empty one. */
  final void noteBatched() {
    if (isOwed) {
      SpentStreams.noteUnsent(stream, head, size, false);
    }
  }

  /** Follows each execution or batch that had its value. */
  final void noteEnd(boolean hasSucceeded) {
    if (isOwed && hasSucceeded) {
      isOwed = false;
      SpentStreams.noteSent(stream);
    } else if (isOwed) {
      // If the driver got as far as reading it, the program may go on to the stream's next part.
      boolean wasRead = givenInItsPlace != null && givenInItsPlace.wasRead();
      SpentStreams.noteUnsent(stream, head, size, isCut && !wasRead);
    }
  }

  final Content copy(InputStream in, long most, LongPredicate isCutAt)
      throws IOException, SQLException {
    int threshold = uploader.threshold();
    byte[] buffer = in.readNBytes((int) Math.min(most, threshold));
    if (buffer.length < threshold) {
      return new Content(buffer, null, isCutAt.test(buffer.length));
    }
    head = Arrays.copyOf(buffer, Math.min(threshold, HEAD));
    try (Pending pending = new Pending()) {
      NativeBlob blob = pending.hold(NativeBlob.fromBytes(buffer, 0, threshold));
      long copied = threshold;
      for (int count = threshold; count == threshold && copied < most; copied += count) {
        uploader.requireFit(copied, most == Long.MAX_VALUE ? Uploader.WHOLE : most);
        count = in.readNBytes(buffer, 0, (int) Math.min(threshold, most - copied));
        blob.setBytes(copied + 1, buffer, 0, count);
      }
      return pending.keep(new Content(head, blob, isCutAt.test(copied)));
    }
  }

  private boolean rewind() {
    try {
      reset();
      return true;
    } catch (IOException tooFar) {
      return false;
    }
  }
}
