package org.mariadb.jdbc.nativeblob.internal.jdbc.send;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.sql.Types;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.core.access.PrivateAccess;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Pending;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Copies;

/** What the application has set for one parameter, if that is large or may turn out to be. */
final class Parameter {
  private static final int BUFFER = 32 * 1024;

  private final Sending sending;
  private final PreparedStatement statement;
  private final int index;
  private final Object value;
  private final Parameters.Form form;

  /** What the setter was told, or -1. */
  private final long length;

  private final Parameters.Setter setter;

  /** A stream can be read only once, so what it gave is kept for later executions. */
  private @Nullable Object kept;

  private boolean isSpent;

  Parameter(
      Sending sending,
      PreparedStatement statement,
      int index,
      Object value,
      Parameters.Form form,
      long length,
      Parameters.Setter setter) {
    this.sending = sending;
    this.statement = statement;
    this.index = index;
    this.value = value;
    this.form = form;
    this.length = length;
    this.setter = setter;
  }

  /**
   * Gives the driver what it holds between executions, which has it check the index. Some would
   * open a LOB at once.
   */
  void rest() throws SQLException {
    if (value instanceof byte[] || value instanceof String) {
      setter.set(value);
    } else {
      statement.setNull(index, isText() ? Types.CLOB : Types.BLOB);
    }
  }

  /** Leaves the value to the driver for good. */
  void handOver() throws SQLException {
    if (isSpent) {
      give(read());
    } else {
      setter.set(value);
    }
  }

  /**
   * Gives the driver the value if it is small, and else the token of an upload, which is returned.
   */
  @Nullable Upload bind(boolean isForBatch) throws SQLException {
    Object content = read();
    if (Upload.lengthOf(content) < sending.threshold(isText())) {
      give(content);
      return null;
    }
    try (Pending pending = new Pending()) {
      Upload upload =
          pending.hold(
              new Upload(
                  isOwn(content) ? content : snapshotOf(content, isForBatch),
                  sending.dialect.sendingCharset()));
      if (upload.maxSize() > sending.limit() && upload.size() > sending.limit()) {
        throw tooLarge(Long.toString(upload.size()));
      }
      give(isText() ? upload.token : upload.token.getBytes(US_ASCII));
      return pending.keep(upload);
    } catch (IOException e) {
      throw Copies.readFailed(e);
    }
  }

  /**
   * Whether a statement that is prepared on the server has the value in its one command, and not
   * ahead of it.
   */
  boolean isInCommand() {
    return value instanceof byte[]
        || value instanceof String
        || (isText() && !sending.dialect.sendsReadersAsText());
  }

  void forget() {
    Upload.free(kept);
  }

  private boolean isText() {
    return form == Parameters.Form.TEXT || form == Parameters.Form.NATIONAL;
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean isOwn(Object content) {
    return content != value && content != kept;
  }

  /** The application may change or free its value at any time, and a copy shares the storage. */
  private static Object snapshotOf(Object content, boolean isForBatch) throws SQLException {
    if (content instanceof byte[] && isForBatch) {
      return NativeBlob.fromBytes(
          (byte[]) content, 0, Integer.MAX_VALUE); // It may be filled anew for each entry.
    }
    return content instanceof NativeBlob
        ? NativeBlob.copyOf((Blob) content)
        : content instanceof NativeClob ? NativeClob.copyOf((Clob) content) : content;
  }

  /**
   * By the kind of setter that the value came by, on which a driver's way with a batch may depend.
   */
  private void give(Object content) throws SQLException {
    if (content instanceof NativeBlob) {
      statement.setBlob(index, (Blob) content);
    } else if (content instanceof byte[] && value instanceof byte[]) {
      setter.set(content);
    } else if (content instanceof byte[] && form == Parameters.Form.ASCII) {
      statement.setAsciiStream(index, new Rewinding((byte[]) content));
    } else if (content instanceof byte[]) {
      statement.setBinaryStream(index, new Rewinding((byte[]) content));
    } else if (isInCommand()) {
      statement.setString(
          index,
          content instanceof Clob
              ? ((Clob) content).getSubString(1, Integer.MAX_VALUE)
              : (String) content);
    } else {
      // Ours can be read again, and its reader keeps surrogate pairs together.
      statement.setClob(
          index,
          content instanceof Clob
              ? (Clob) content
              : PrivateAccess.get().clob((String) content, false));
    }
  }

  /** Returns a byte[], String, NativeBlob or NativeClob. All is read before anything is sent. */
  private Object read() throws SQLException {
    try {
      if (value instanceof InputStream || value instanceof Reader) {
        return readOnce((Closeable) value);
      }
      if (value instanceof NativeBlob
          || value instanceof NativeClob
          || !(value instanceof Blob || value instanceof Clob)) {
        return value;
      }
      return isText()
          ? readText(((Clob) value).getCharacterStream(), Long.MAX_VALUE)
          : readBytes(((Blob) value).getBinaryStream(), Long.MAX_VALUE);
    } catch (IOException | UncheckedIOException e) {
      throw new SQLNonTransientException(
          "Could not read parameter " + index + ", so nothing was sent: " + e,
          SqlStates.IO_ERROR,
          e);
    }
  }

  private Object readOnce(Closeable source) throws IOException, SQLException {
    if (kept != null) {
      return kept;
    }
    if (isSpent) {
      throw new SQLNonTransientException(
          "The stream of parameter "
              + index
              + " has failed, and cannot be read again. Set the parameter anew",
          SqlStates.WRONG_SEQUENCE);
    }
    isSpent = true;
    long wanted = length >= 0 && sending.dialect.cutsStreams(statement) ? length : Long.MAX_VALUE;
    kept =
        source instanceof Reader
            ? readText((Reader) source, wanted)
            : readBytes((InputStream) source, wanted);
    if (sending.dialect.closesStreams()) {
      source.close();
    }
    return kept;
  }

  private Object readBytes(InputStream in, long wanted) throws IOException, SQLException {
    int threshold = sending.threshold(false);
    boolean rewinds = in.markSupported() && sending.dialect.rewindsStreams(statement);
    if (rewinds) {
      NativeBlob earlier = sending.spentStreams.contentOf(in);
      if (earlier != null) {
        earlier.truncate(wanted);
        return earlier;
      }
      in.mark(threshold + 1); // With a wider limit, a buffered stream would keep it all.
    }
    byte[] head = in.readNBytes((int) Math.min(wanted, threshold));
    try (Pending pending = new Pending()) {
      Object content = head;
      if (head.length == threshold) {
        NativeBlob blob = pending.hold(NativeBlob.fromBytes(head, 0, threshold));
        copyRest(
            threshold,
            wanted,
            (at, most) ->
                blob.setBytes(at + 1, head, 0, in.readNBytes(head, 0, Math.min(most, threshold))));
        content = blob;
      }
      if (rewinds && !rewind(in) && content instanceof NativeBlob) {
        sending.spentStreams.add(in, (NativeBlob) content);
      }
      return pending.keep(content);
    }
  }

  private Object readText(Reader in, long wanted) throws IOException, SQLException {
    StringBuilder head = new StringBuilder();
    char[] buffer = new char[Math.min(sending.threshold(true), 1024)];
    while (head.length() < sending.threshold(true)) {
      int count =
          head.length() == wanted
              ? -1
              : in.read(buffer, 0, (int) Math.min(buffer.length, wanted - head.length()));
      if (count < 0) {
        return head.toString();
      }
      head.append(buffer, 0, count);
    }
    try (Pending pending = new Pending()) {
      NativeClob clob = pending.hold(NativeClob.fromReader(new StringReader(head.toString())));
      Writer out = clob.setCharacterStream(head.length() + 1L);
      char[] chars = new char[BUFFER];
      copyRest(
          head.length(),
          wanted,
          (at, most) -> {
            int count = 0;
            while (count == 0) {
              count = in.read(chars, 0, Math.min(most, BUFFER));
            }
            out.write(chars, 0, Math.max(count, 0));
            return Math.max(count, 0);
          });
      return pending.keep(clob);
    }
  }

  private interface Step {
    /**
     * Copies up to {@code most} units to the offset {@code at}, and returns how many: 0 at the end.
     */
    int copy(long at, int most) throws IOException, SQLException;
  }

  private void copyRest(long from, long wanted, Step step) throws IOException, SQLException {
    long at = from;
    for (int count = 1; count > 0 && at < wanted; at += count) {
      if (at > sending.limit()) {
        throw tooLarge(length > at && !isText() ? Long.toString(length) : "at least " + at);
      }
      count = step.copy(at, (int) Math.min(wanted - at, Integer.MAX_VALUE));
    }
  }

  private SQLException tooLarge(String size) throws SQLException {
    return new SQLNonTransientException(
        Uploads.tooLarge("Parameter " + index + " has " + size + " bytes", sending.limit()),
        SqlStates.TOO_LARGE);
  }

  private static boolean rewind(InputStream in) {
    try {
      in.reset();
      return true;
    } catch (IOException tooFar) {
      return false;
    }
  }

  /** Begins again after its end, since a driver that fails over sends its command a second time. */
  private static final class Rewinding extends ByteArrayInputStream {
    Rewinding(byte[] bytes) {
      super(bytes);
    }

    @Override
    public synchronized int read(byte[] target, int offset, int wanted) {
      int found = super.read(target, offset, wanted);
      pos = found < 0 ? 0 : pos;
      return found;
    }
  }
}
