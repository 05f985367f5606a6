package org.mariadb.jdbc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamField;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Serializable;
import java.io.Writer;
import java.lang.ref.Reference;
import java.nio.charset.Charset;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.SQLException;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.core.memory.RetryForSpace;
import org.mariadb.jdbc.nativeblob.internal.core.memory.ValueTable;
import org.mariadb.jdbc.nativeblob.internal.core.stream.CopyGuard;
import org.mariadb.jdbc.nativeblob.internal.core.stream.Imports;
import org.mariadb.jdbc.nativeblob.internal.core.stream.SerialForm;
import org.mariadb.jdbc.nativeblob.internal.core.text.CharStore;
import org.mariadb.jdbc.nativeblob.internal.core.text.RangeReader;
import org.mariadb.jdbc.nativeblob.internal.core.text.SerialBytes;
import org.mariadb.jdbc.nativeblob.internal.core.text.TextImports;
import org.mariadb.jdbc.nativeblob.internal.core.text.UnbufferedWriter;
import org.mariadb.jdbc.nativeblob.internal.core.text.Utf8InputStream;
import org.mariadb.jdbc.nativeblob.internal.core.text.Utf8OutputStream;

/**
 * A {@link Clob} and {@link NClob} whose text lives outside the Java heap. It shares the budget,
 * the spill file and the counters with {@link NativeBlob}, and is bounded, atomic and returned as
 * that is.
 *
 * <p>The text behaves as a {@link StringBuilder}'s does. Positions start at 1 and count {@code
 * char}s, so one may fall inside a surrogate pair, and every {@code char} is kept as it is. Text up
 * to U+00FF takes a byte for each; a stretch that has other characters takes two.
 *
 * <p>Java serialization carries the text. A library that copies fields gets an error instead.
 */
@NullMarked
public final class NativeClob extends NativeBlobOrClob
    implements Clob, NClob, Serializable, AutoCloseable {
  private static final long serialVersionUID = 1L;

  private static final ValueTable TABLE = new ValueTable();

  /** What native code gives, in place of a handle, for bytes that are not UTF-8. */
  private static final long MALFORMED = 0;

  /** None: {@link #writeObject} writes all that there is. */
  private static final ObjectStreamField[] serialPersistentFields = {};

  /** The {@link CopyGuard}. */
  private Object content;

  /** Whether it stands in for a driver's clob whose {@code toString} gives the text. */
  private transient boolean showsText;

  /**
   * Makes an empty clob.
   *
   * @throws IllegalStateException if the native library cannot load or a setting is invalid
   */
  public NativeClob() {
    this("");
  }

  /**
   * Makes a clob with a copy of a string.
   *
   * @param text the content
   * @throws IllegalArgumentException if {@code text} is null
   * @throws IllegalStateException if there is no room for the text, the native library cannot load
   *     or a setting is invalid; its cause is an {@link SQLException}
   */
  public NativeClob(String text) {
    this(Errors.inConstructor(() -> create(text)));
  }

  /**
   * Makes a clob of a whole array like {@link #NativeClob(byte[], int, int)}.
   *
   * @param utf8 the content in UTF-8
   */
  public NativeClob(byte[] utf8) {
    this(utf8, 0, Integer.MAX_VALUE);
  }

  /**
   * Makes a clob of part of an array. It holds what {@code new String(utf8, offset, length, UTF_8)}
   * would, so malformed bytes become U+FFFD.
   *
   * @param utf8 the content in UTF-8; later changes to the array do not show
   * @param offset the index of the first byte to decode
   * @param length how many bytes to decode; cut to the array's end
   * @throws IllegalArgumentException if {@code utf8} is null, a number is negative or {@code
   *     offset} is past the array's end
   * @throws IllegalStateException if there is no room for the text, the native library cannot load
   *     or a setting is invalid; its cause is an {@link SQLException}
   */
  public NativeClob(byte[] utf8, int offset, int length) {
    this(Errors.inConstructor(() -> decode(utf8, offset, length)));
  }

  private NativeClob(long handle) {
    content = own(handle);
  }

  NativeClob(long handle, boolean showsText) {
    this(handle);
    this.showsText = showsText;
  }

  /**
   * Makes a clob of the rest of a reader, holding at most 64 KiB of it on the heap.
   *
   * @param in the content; read to its end and left open
   * @return the new clob
   * @throws SQLException if the reader is null or fails, or there is no room; nothing is leaked
   */
  public static NativeClob fromReader(Reader in) throws SQLException {
    return filled(clob -> TextImports.fromReader(clob, in));
  }

  /**
   * Makes an independent copy of any clob. Another class's clob is read once, through its reader,
   * and need not know its length. A NativeClob is copied atomically, and shares its storage with
   * the copy until one of them is written.
   *
   * @param clob the content; not freed
   * @return the new clob
   * @throws SQLException if {@code clob} is null, fails or has less text than it reports, or there
   *     is no room
   */
  public static NativeClob copyOf(Clob clob) throws SQLException {
    if (clob instanceof NativeClob) {
      NativeClob original = (NativeClob) clob;
      return new NativeClob(original.nativeCopy(original.handle()));
    }
    return filled(copy -> TextImports.fromClob(copy, clob));
  }

  /** Returns the length in {@code char}s, in constant time. */
  @Override
  public long length() throws SQLException {
    return lengthIn(TABLE);
  }

  /**
   * Returns {@code length} characters from {@code pos}, or as many as there are, at a cost that
   * depends only on the result. {@code pos} may be one past the end.
   */
  @Override
  public String getSubString(long pos, int length) throws SQLException {
    byte[] latin1 = nativeGetLatin1(handle(), pos, length);
    return latin1 != null
        ? new String(latin1, ISO_8859_1)
        : new String(nativeGetChars(handle(), pos, length));
  }

  /**
   * Returns a reader of the whole clob. It sees later writes and truncation, supports {@code mark}
   * and {@code reset}, and keeps the clob from being collected. A read gives one {@code char} less
   * rather than end within a surrogate pair.
   */
  @Override
  public Reader getCharacterStream() throws SQLException {
    length(); // Throws if the clob has been freed.
    return new RangeReader(new Store(), 1, Long.MAX_VALUE);
  }

  /** Returns a reader like {@link #getCharacterStream()} of a range, all of which must exist. */
  @Override
  public Reader getCharacterStream(long pos, long length) throws SQLException {
    nativeCheckStreamRange(handle(), pos, length);
    return new RangeReader(new Store(), pos, length);
  }

  /**
   * Returns a stream of the text in UTF-8, which is ASCII wherever the text is. A lone surrogate
   * becomes {@code ?}. The stream reads ahead, so it may miss a later write.
   */
  @Override
  public InputStream getAsciiStream() throws SQLException {
    nativeCheckStreamRange(handle(), 1, 0);
    return new Utf8InputStream(new Store());
  }

  /**
   * Returns the position of the first match at or after {@code start}, or -1, which is also the
   * answer for a {@code start} past the end. Takes linear time on any input.
   */
  @Override
  public long position(String pattern, long start) throws SQLException {
    long answer =
        RetryForSpace.run(
            attempt -> nativePosition(handle(), pattern, lengthOf(pattern), start, attempt));
    return answer == 0 ? -1 : answer;
  }

  /** Searches like {@link #position(String, long)}. Another class's pattern is copied first. */
  @Override
  public long position(Clob pattern, long start) throws SQLException {
    if (pattern instanceof NativeClob) {
      try {
        long other = ((NativeClob) pattern).handle();
        long answer =
            RetryForSpace.run(attempt -> nativePositionOfClob(handle(), other, start, attempt));
        return answer == 0 ? -1 : answer;
      } finally {
        Reference.reachabilityFence(pattern);
      }
    }
    // Refuses a bad call before it consumes a pattern that can be read only once.
    position("", start);
    try (NativeClob copy = copyOf(pattern)) {
      return position(copy, start);
    }
  }

  /** Writes the whole string like {@link #setString(long, String, int, int)}. */
  @Override
  public int setString(long pos, String text) throws SQLException {
    return setString(pos, text, 0, Integer.MAX_VALUE);
  }

  /**
   * Overwrites from {@code pos}, which may be one past the end and no further, and grows as needed;
   * {@code len} is cut to the string's end. The text after what is written never moves, and
   * appending costs amortised constant time per character.
   */
  @Override
  public int setString(long pos, String text, int offset, int len) throws SQLException {
    return (int)
        RetryForSpace.run(
            attempt -> nativeSetString(handle(), pos, text, lengthOf(text), offset, len, attempt));
  }

  /**
   * Returns a writer that overwrites from {@code pos} and grows as needed; text past what it writes
   * stays. Each write is visible at once. Closing the writer does not free the clob.
   */
  @Override
  public Writer setCharacterStream(long pos) throws SQLException {
    nativeCheckWrite(handle(), pos, 0);
    return new UnbufferedWriter(new Store(), pos);
  }

  /**
   * Returns a stream that writes like {@link #setCharacterStream} what it decodes as UTF-8, of
   * which ASCII is a part. A character shows once its last byte is written.
   */
  @Override
  public OutputStream setAsciiStream(long pos) throws SQLException {
    nativeCheckWrite(handle(), pos, 0);
    return new Utf8OutputStream(new Store(), pos);
  }

  /** Shortens the clob and gives back the space. A {@code len} past the end changes nothing. */
  @Override
  public void truncate(long len) throws SQLException {
    nativeTruncate(handle(), len);
  }

  /**
   * Gives back the clob's memory and disk space, once running calls have finished. Afterwards
   * {@link Clob} methods throw {@link SQLException} and open streams {@link IOException}.
   * Repeatable.
   */
  @Override
  public void free() {
    release();
  }

  /** Does what {@link #free()} does. */
  @Override
  public void close() {
    free();
  }

  /**
   * Compares text with another NativeClob, in linear time. A freed clob equals only itself.
   *
   * @throws IllegalStateException if the spill file cannot be read
   */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof NativeClob && equalsInContent((NativeClob) other);
  }

  /**
   * Hashes the text, in linear time. The hash changes with each write and with {@link #free()}.
   *
   * @throws IllegalStateException if the spill file cannot be read
   */
  @Override
  public int hashCode() {
    return hashOfContent();
  }

  /**
   * Gives the length, or says that the clob has been freed. It shows content only in a clob that
   * {@code nativeblob.load=direct} gives in place of MariaDB Connector/J's, and is then the text.
   *
   * @throws IllegalStateException if it should give the text, and that cannot be read
   */
  @Override
  public String toString() {
    try {
      return showsText
          ? getSubString(1, Integer.MAX_VALUE)
          : "NativeClob[" + length() + " characters]";
    } catch (SQLException e) {
      if (showsText) {
        throw Errors.unchecked(e); // A description would be taken for the text.
      }
      return Errors.isFreed(e) ? "NativeClob[freed]" : "NativeClob[unusable]";
    }
  }

  /**
   * Writes the text.
   *
   * @param out the stream
   * @throws IOException if the clob has been freed, or changes while it is being written
   * @serialData a format version (byte, 1), the content's length in bytes (long), the content, its
   *     CRC-32 (int). The content is a width (byte, 1 or 2), then each {@code char} in so many
   *     bytes
   */
  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    SerialForm.write(new SerialBytes(new Store()), out);
  }

  /**
   * Reads the text.
   *
   * @param in the stream
   * @throws IOException if the stream is cut or inconsistent, or there is no room
   * @throws ClassNotFoundException if the stream has been given fields of unknown classes
   */
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    content = own(Errors.inStream(() -> create("")));
    SerialForm.read(new SerialBytes(new Store()), in, "NativeClob");
  }

  @Override
  ValueTable table() {
    return TABLE;
  }

  @Override
  Object guard() {
    return content;
  }

  private static NativeClob filled(Imports.Filler<CharStore> filler) throws SQLException {
    NativeClob clob = new NativeClob(create(""));
    Imports.fillOrFree(clob.new Store(), filler, "characters");
    return clob;
  }

  static long create(String text) throws SQLException {
    NativeBlobRuntime.start();
    return RetryForSpace.run(attempt -> nativeCreate(text, lengthOf(text), attempt));
  }

  static long decode(byte[] utf8, int offset, int length) throws SQLException {
    NativeBlobRuntime.start();
    int size = utf8 == null ? 0 : utf8.length;
    long clob = RetryForSpace.run(attempt -> nativeDecode(utf8, size, offset, length, attempt));
    return clob != MALFORMED
        ? clob
        : decodeInJava(
            new ByteArrayInputStream(utf8, offset, Math.min(length, size - offset)), UTF_8);
  }

  static long decode(NativeBlob bytes, Charset charset) throws SQLException {
    try {
      long clob =
          charset.equals(UTF_8)
              ? RetryForSpace.run(attempt -> nativeDecodeBlob(bytes.handle(), attempt))
              : MALFORMED;
      return clob != MALFORMED ? clob : decodeInJava(bytes.getBinaryStream(), charset);
    } finally {
      Reference.reachabilityFence(bytes);
    }
  }

  /** For other character sets, and for malformed UTF-8, of which the JDK has its own reading. */
  private static long decodeInJava(InputStream bytes, Charset charset) throws SQLException {
    try (NativeClob text = fromReader(new InputStreamReader(bytes, charset))) {
      return text.nativeCopy(text.handle());
    }
  }

  /** Leaves refusing null to the native side, with all the other rules. */
  private static int lengthOf(@Nullable String text) {
    return text == null ? 0 : text.length();
  }

  private final class Store extends AnyStore implements CharStore {

    @Override
    public boolean isLatin1() throws SQLException {
      return nativeIsLatin1(handle());
    }

    @Override
    public int read(long pos, char[] target, int offset, int count) throws SQLException {
      return nativeRead(handle(), pos, target, target.length, offset, count);
    }

    @Override
    public int readAscii(long pos, byte[] target, int offset, int count) throws SQLException {
      return nativeReadAscii(handle(), pos, target, target.length, offset, count);
    }

    @Override
    public int setChars(long pos, char[] chars, int offset, int count) throws SQLException {
      return (int)
          RetryForSpace.run(
              attempt ->
                  nativeSetChars(handle(), pos, chars, chars.length, offset, count, attempt));
    }

    @Override
    public int setString(long pos, String text, int offset, int count) throws SQLException {
      return NativeClob.this.setString(pos, text, offset, count);
    }
  }

  private native boolean nativeIsLatin1(long clob) throws SQLException;

  private native byte @Nullable [] nativeGetLatin1(long clob, long pos, int count)
      throws SQLException;

  private native char[] nativeGetChars(long clob, long pos, int count) throws SQLException;

  private native int nativeRead(
      long clob, long pos, char[] array, int arrayLength, int offset, int count)
      throws SQLException;

  private native long nativePosition(
      long clob, String pattern, int patternLength, long start, int attempt) throws SQLException;

  private native long nativePositionOfClob(long clob, long pattern, long start, int attempt)
      throws SQLException;

  private native long nativeSetString(
      long clob, long pos, String text, int textLength, int offset, int count, int attempt)
      throws SQLException;

  private native long nativeSetChars(
      long clob, long pos, char[] array, int arrayLength, int offset, int count, int attempt)
      throws SQLException;

  private static native long nativeCreate(String text, int textLength, int attempt)
      throws SQLException;

  private native int nativeReadAscii(
      long clob, long pos, byte[] array, int arrayLength, int offset, int count)
      throws SQLException;

  private static native long nativeDecode(
      byte[] array, int arrayLength, int offset, int count, int attempt) throws SQLException;

  private static native long nativeDecodeBlob(long blob, int attempt) throws SQLException;
}
