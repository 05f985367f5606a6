package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.io.Closeable;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;

/**
 * Streams that we have used up, where the bare driver might have left them whole. If a program sets
 * one again, on any connection, it gives the whole value or an error, and never passes for a
 * shorter.
 */
public final class SpentStreams {
  private static final Map<WeakIdentity, Spent> ALL = new ConcurrentHashMap<>();
  private static final ReferenceQueue<Object> COLLECTED = new ReferenceQueue<>();

  /** The content of the statement's last stream that was too long to rewind. */
  private @Nullable NativeBlob kept;

  /** What is known of one stream. */
  private static final class Spent {
    final byte[] head;
    final long length;
    final boolean isCut;

    /** If not, nobody can take it back to its start. */
    final boolean mayBeRewound;

    /** May have been freed. */
    final @Nullable NativeBlob content;

    Spent(
        byte[] head,
        long length,
        boolean isCut,
        boolean mayBeRewound,
        @Nullable NativeBlob content) {
      this.head = Arrays.copyOf(head, Math.min(head.length, Source.HEAD));
      this.length = length;
      this.isCut = isCut;
      this.mayBeRewound = mayBeRewound;
      this.content = content;
    }
  }

  /** A weak key for a stream, whose own {@code equals} may take another for it. */
  private static final class WeakIdentity extends WeakReference<Object> {
    private final int hash;

    WeakIdentity(Object object, ReferenceQueue<Object> collected) {
      super(object, collected);
      hash = System.identityHashCode(object);
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean equals(@Nullable Object other) {
      Object object = get();
      return other == this
          || (object != null
              && other instanceof WeakIdentity
              && ((WeakIdentity) other).get() == object);
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  SpentStreams() {}

  /** For a stream that the driver is to read itself. */
  public static void requireReadable(Closeable stream) throws SQLException {
    Spent spent = ALL.get(keyOf(stream));
    if (spent != null && !spent.mayBeRewound) {
      throw refusal();
    }
  }

  /** It was read for an execution that failed, or for a batch that has not run. */
  static void noteUnsent(Closeable stream, byte[] head, long length, boolean isCut) {
    if (length > 0) {
      Spent spent = new Spent(head, length, isCut, true, null);
      // If an earlier read left a rest, only that one knows where the stream began.
      ALL.merge(keyOf(stream), spent, (old, now) -> old.mayBeRewound && !old.isCut ? now : old);
    }
  }

  static void noteSent(Closeable stream) {
    ALL.computeIfPresent(keyOf(stream), (key, spent) -> spent.mayBeRewound ? null : spent);
  }

  /** Accepts what an unsent stream gives now only if the program has rewound or refilled it. */
  static void requireWhole(Closeable stream, Content now, long wanted) throws SQLException {
    Spent spent = ALL.get(keyOf(stream));
    if (spent == null) {
      return;
    }
    int common = Math.min(spent.head.length, now.head.length);
    // In content that repeats, the rest begins like the start, but ends before its length.
    boolean isAtStart =
        common > 0
            && Arrays.equals(spent.head, 0, common, now.head, 0, common)
            && (spent.length == Long.MAX_VALUE || now.isCut);
    if (wanted > 0 && (now.length() == 0 || (spent.isCut && !isAtStart))) {
      throw refusal();
    }
  }

  /** {@code content} is null if it cannot serve again. */
  void noteTooLongToRewind(Closeable stream, @Nullable Content content) throws SQLException {
    dropContent();
    kept = content == null || content.large == null ? null : NativeBlob.copyOf(content.large);
    ALL.put(
        keyOf(stream), new Spent(new byte[0], 0, content == null || content.isCut, false, kept));
  }

  /** Returns what a stream that was too long to rewind would give, or null for any other. */
  @Nullable Content contentOf(Closeable stream, long wanted) throws SQLException {
    Spent spent = ALL.get(keyOf(stream));
    if (spent == null || spent.mayBeRewound) {
      return null;
    }
    try {
      if (spent.content != null && (!spent.isCut || wanted <= spent.content.length())) {
        NativeBlob copy = NativeBlob.copyOf(spent.content);
        copy.truncate(wanted);
        return new Content(new byte[0], copy, false);
      }
    } catch (SQLException e) {
      if (!Errors.isFreed(e)) {
        throw e;
      }
    }
    throw refusal();
  }

  void dropContent() {
    if (kept != null) {
      kept.free();
    }
  }

  private static WeakIdentity keyOf(Closeable stream) {
    for (Reference<?> gone = COLLECTED.poll(); gone != null; gone = COLLECTED.poll()) {
      ALL.remove(gone);
    }
    return new WeakIdentity(stream, COLLECTED);
  }

  private static SQLException refusal() {
    return new SQLNonTransientException(
        "This stream has been read before, and cannot go back. Open it anew, or set a NativeBlob.fromStream of it",
        SqlStates.WRONG_SEQUENCE);
  }
}
