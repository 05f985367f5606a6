package org.mariadb.jdbc.nativeblob.internal.core.stream;

import java.io.InvalidClassException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import org.jspecify.annotations.Nullable;

/** Holds a value's content to the limits of a stream's filter, which never sees block data. */
final class SerialFilter {
  private SerialFilter() {}

  /** Asks the filter as the stream would for a {@code byte[]}, and for so many bytes of input. */
  static void check(ObjectInputStream in, long length) throws InvalidClassException {
    ObjectInputFilter filter = in.getObjectInputFilter();
    if (filter != null
        && (objectsToLength(filter, byte[].class, length)
            || objectsToLength(filter, null, length))) {
      throw new InvalidClassException(
          "filter status: REJECTED, for a value of "
              + length
              + " bytes. Raise maxarray and maxbytes in the ObjectInputFilter to read it");
    }
  }

  /** A filter that refuses an empty array too is a list of classes, and has allowed the value's. */
  private static boolean objectsToLength(
      ObjectInputFilter filter, @Nullable Class<?> type, long length) {
    return rejects(filter, new Content(type, length)) && !rejects(filter, new Content(type, 0));
  }

  /** As in the stream itself, no answer and an exception both count as a refusal. */
  private static boolean rejects(ObjectInputFilter filter, Content content) {
    try {
      ObjectInputFilter.Status status = filter.checkInput(content);
      return status == null || status == ObjectInputFilter.Status.REJECTED;
    } catch (RuntimeException refusal) {
      return true;
    }
  }

  /** The stream keeps its own counts to itself, so these are the least that they can be. */
  private static final class Content implements ObjectInputFilter.FilterInfo {
    private final @Nullable Class<?> type;
    private final long length;

    Content(@Nullable Class<?> type, long length) {
      this.type = type;
      this.length = length;
    }

    @Override
    public @Nullable Class<?> serialClass() {
      return type;
    }

    @Override
    public long arrayLength() {
      return length;
    }

    @Override
    public long depth() {
      return 1;
    }

    @Override
    public long references() {
      return 1;
    }

    @Override
    public long streamBytes() {
      return length;
    }
  }
}
