package org.mariadb.jdbc;

import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamField;
import java.io.OutputStream;
import java.io.Serializable;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.Arrays;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.core.memory.RetryForSpace;
import org.mariadb.jdbc.nativeblob.internal.core.memory.ValueTable;
import org.mariadb.jdbc.nativeblob.internal.core.stream.BlobChannel;
import org.mariadb.jdbc.nativeblob.internal.core.stream.ByteStore;
import org.mariadb.jdbc.nativeblob.internal.core.stream.CopyGuard;
import org.mariadb.jdbc.nativeblob.internal.core.stream.Imports;
import org.mariadb.jdbc.nativeblob.internal.core.stream.Packed;
import org.mariadb.jdbc.nativeblob.internal.core.stream.RangeInputStream;
import org.mariadb.jdbc.nativeblob.internal.core.stream.SerialForm;
import org.mariadb.jdbc.nativeblob.internal.core.stream.UnbufferedOutputStream;

/**
 * A {@link Blob} whose bytes live outside the Java heap.
 *
 * <ul>
 *   <li><b>Bounded.</b> All blobs share one memory budget, {@code nativeblob.maxMemory}. Past it
 *       they move to a temporary file and behave as before. Lengths may exceed 2 GiB.
 *   <li><b>Atomic.</b> Any thread may make any call, and a refused call changes nothing. A call
 *       that races {@link #free()} gives the right answer or the freed error.
 *   <li><b>Returned.</b> {@link #free()} gives the space back at once. A blob that is dropped
 *       without it is freed after a garbage collection, which a spent budget asks for.
 * </ul>
 *
 * <p>Positions start at 1. Every {@link SQLException} has an SQLState, and no message shows
 * content. Most calls cross into native code once, which costs some tens of nanoseconds.
 *
 * <p>It is a drop-in for {@link Blob}, and not for the class {@code MariaDbBlob}. Unlike that
 * class's, {@link #length()} declares {@link SQLException}, a freed blob is an error and not empty,
 * and {@link #getBytes} never pads. The two are never equal, whatever they hold.
 *
 * <p>Java serialization carries the content. A library that copies fields instead gets an error, at
 * once or when its copy is used.
 */
@NullMarked
public final class NativeBlob extends NativeBlobOrClob
    implements Blob, Serializable, AutoCloseable {
  private static final long serialVersionUID = 1L;

  private static final byte[] NO_BYTES = {};
  private static final ValueTable TABLE = new ValueTable();

  /** Up to this size, allocating a result in Java and risking a second copy beats JNI's way. */
  private static final int SMALL_RESULT = 16 * 1024;

  /** None: {@link #writeObject} writes all that there is. */
  private static final ObjectStreamField[] serialPersistentFields = {};

  static {
    Packed.initialize();
  }

  /** The {@link CopyGuard}. */
  private Object content;

  /**
   * Makes an empty blob.
   *
   * @throws IllegalStateException if the native library cannot load or a setting is invalid
   */
  public NativeBlob() {
    this(NO_BYTES, 0, 0);
  }

  /**
   * Makes a blob with a copy of an array.
   *
   * @param bytes the content; later changes to the array do not show
   * @throws IllegalArgumentException if {@code bytes} is null
   * @throws IllegalStateException if there is no room for the bytes, the native library cannot load
   *     or a setting is invalid; its cause is an {@link SQLException}
   */
  public NativeBlob(byte[] bytes) {
    this(bytes, 0, Integer.MAX_VALUE);
  }

  /**
   * Makes a blob with a copy of part of an array.
   *
   * @param bytes the content; later changes to the array do not show
   * @param offset the index of the first byte to copy
   * @param length how many bytes to copy; cut to the array's end
   * @throws IllegalArgumentException if {@code bytes} is null, a number is negative or {@code
   *     offset} is past the array's end
   * @throws IllegalStateException if there is no room for the bytes, the native library cannot load
   *     or a setting is invalid; its cause is an {@link SQLException}
   */
  public NativeBlob(byte[] bytes, int offset, int length) {
    this(Errors.inConstructor(() -> create(bytes, offset, length)));
  }

  private NativeBlob(long handle) {
    content = own(handle);
  }

  /**
   * Does what {@link #NativeBlob(byte[], int, int)} does, under the name that MariaDB Connector/J's
   * row decoder calls. Unlike {@code MariaDbBlob}'s, it copies the bytes.
   *
   * @param bytes the content
   * @param offset the index of the first byte to copy
   * @param length how many bytes to copy; cut to the array's end
   * @return the new blob
   */
  public static NativeBlob safeMariaDbBlob(byte[] bytes, int offset, int length) {
    return new NativeBlob(bytes, offset, length);
  }

  /**
   * Does what {@link #NativeBlob()} does, for callers such as drivers that must report every
   * failure as an {@link SQLException}.
   *
   * @return the new blob
   * @throws SQLException if the native library cannot load or a setting is invalid
   */
  public static NativeBlob empty() throws SQLException {
    return fromBytes(NO_BYTES, 0, 0);
  }

  /**
   * Does what {@link #NativeBlob(byte[], int, int)} does, for callers such as drivers that must
   * report every failure as an {@link SQLException}.
   *
   * @param bytes the content; later changes to the array do not show
   * @param offset the index of the first byte to copy
   * @param length how many bytes to copy; cut to the array's end
   * @return the new blob
   * @throws SQLException if {@code bytes} is null, a number is negative, {@code offset} is past the
   *     array's end, there is no room, the native library cannot load or a setting is invalid
   */
  public static NativeBlob fromBytes(byte[] bytes, int offset, int length) throws SQLException {
    return new NativeBlob(create(bytes, offset, length));
  }

  /**
   * Makes a blob of the rest of a stream, holding at most 64 KiB of it on the heap.
   *
   * @param in the content; read to its end and left open
   * @return the new blob
   * @throws SQLException if the stream is null or fails, or there is no room; nothing is leaked
   */
  public static NativeBlob fromStream(InputStream in) throws SQLException {
    return filled(blob -> Imports.fromStream(blob, in));
  }

  /**
   * Makes a blob of the next {@code length} bytes of a stream. Space is taken as the bytes arrive,
   * so a false length cannot exhaust it.
   *
   * @param in the content; read no further than {@code length} and left open
   * @param length how many bytes to read
   * @return the new blob
   * @throws SQLException if the stream is null, fails or ends early, {@code length} is negative or
   *     over {@code nativeblob.maxSize}, or there is no room; nothing is leaked
   */
  public static NativeBlob fromStream(InputStream in, long length) throws SQLException {
    return filled(blob -> Imports.fromStream(blob, in, length));
  }

  /**
   * Makes an independent copy of any blob. Another class's blob is read once, through its stream,
   * and need not know its length. A NativeBlob is copied atomically, and takes no room until one of
   * the two is written: they share their storage, and a write copies the pieces of up to 2 MiB that
   * it touches.
   *
   * @param blob the content; not freed
   * @return the new blob
   * @throws SQLException if {@code blob} is null, fails or has fewer bytes than it reports, or
   *     there is no room
   */
  public static NativeBlob copyOf(Blob blob) throws SQLException {
    if (blob instanceof NativeBlob) {
      NativeBlob original = (NativeBlob) blob;
      return new NativeBlob(original.nativeCopy(original.handle()));
    }
    return filled(copy -> Imports.fromBlob(copy, blob));
  }

  /**
   * Reports what all blobs hold. Loads the native library if no blob has yet.
   *
   * @return a snapshot of the counters
   * @throws IllegalStateException if the native library cannot load or a setting is invalid
   */
  public static NativeBlobStats stats() {
    try {
      return new NativeBlobSnapshot(NativeBlobRuntime.start().maxMemory);
    } catch (SQLException e) {
      throw Errors.unchecked(e);
    }
  }

  /** Returns the length in bytes. */
  @Override
  public long length() throws SQLException {
    return lengthIn(TABLE);
  }

  /**
   * Returns {@code length} bytes from {@code pos}, or as many as there are, at a cost that depends
   * only on the result. {@code pos} may be one past the end.
   */
  @Override
  public byte[] getBytes(long pos, int length) throws SQLException {
    if (length < 0 || length > SMALL_RESULT) {
      return nativeGetBytes(handle(), pos, length);
    }
    byte[] bytes = new byte[length];
    int count = nativeGetBytesInto(handle(), pos, bytes, length);
    return count == length ? bytes : Arrays.copyOf(bytes, count);
  }

  /**
   * Returns a stream of the whole blob. It sees later writes and truncation, supports {@code mark}
   * and {@code reset}, and keeps the blob from being collected.
   */
  @Override
  public InputStream getBinaryStream() throws SQLException {
    length(); // Throws if the blob has been freed.
    return new RangeInputStream(new Store(), 1, Long.MAX_VALUE);
  }

  /** Returns a stream like {@link #getBinaryStream()} of a range, all of which must exist. */
  @Override
  public InputStream getBinaryStream(long pos, long length) throws SQLException {
    nativeCheckStreamRange(handle(), pos, length);
    return new RangeInputStream(new Store(), pos, length);
  }

  /**
   * Returns the position of the first match at or after {@code start}, or -1, which is also the
   * answer for a {@code start} past the end. Takes linear time on any input.
   */
  @Override
  public long position(byte[] pattern, long start) throws SQLException {
    int length = lengthOf(pattern);
    if (Packed.fits(length)) {
      long low = Packed.low(pattern, 0, length);
      return nativePositionOfPacked(handle(), low, Packed.high(pattern, 0, length), length, start);
    }
    return nativePosition(handle(), pattern, length, start);
  }

  /** Searches like {@link #position(byte[], long)}. Another class's pattern is copied first. */
  @Override
  public long position(Blob pattern, long start) throws SQLException {
    if (!(pattern instanceof NativeBlob)) {
      // Refuses a bad call before it consumes a pattern that can be read only once.
      position(NO_BYTES, start);
      try (NativeBlob copy = copyOf(pattern)) {
        return position(copy, start);
      }
    }
    try {
      return nativePositionOfBlob(handle(), ((NativeBlob) pattern).handle(), start);
    } finally {
      Reference.reachabilityFence(pattern);
    }
  }

  /** Writes the whole array like {@link #setBytes(long, byte[], int, int)}. */
  @Override
  public int setBytes(long pos, byte[] bytes) throws SQLException {
    return setBytes(pos, bytes, 0, Integer.MAX_VALUE);
  }

  /**
   * Overwrites from {@code pos} and grows as needed; {@code len} is cut to the array's end. A gap
   * between the old end and {@code pos} reads as zeros. Appending costs amortised constant time per
   * byte.
   */
  @Override
  public int setBytes(long pos, byte[] bytes, int offset, int len) throws SQLException {
    int count = offset < 0 ? 0 : Math.min(len, lengthOf(bytes) - offset);
    if (Packed.fits(count)) {
      long low = Packed.low(bytes, offset, count);
      long high = Packed.high(bytes, offset, count);
      RetryForSpace.run(attempt -> nativeSetPacked(handle(), pos, low, high, count, attempt));
      return count;
    }
    return (int)
        RetryForSpace.run(
            attempt -> nativeSetBytes(handle(), pos, bytes, lengthOf(bytes), offset, len, attempt));
  }

  /**
   * Returns a stream that overwrites from {@code pos} and grows as needed; bytes past what it
   * writes stay. Each write is visible at once. Closing the stream does not free the blob.
   */
  @Override
  public OutputStream setBinaryStream(long pos) throws SQLException {
    nativeCheckWrite(handle(), pos, 0);
    return UnbufferedOutputStream.writingAt(new Store(), pos);
  }

  /**
   * Returns a stream that adds each write, whole, to wherever the blob then ends.
   *
   * @return the stream; closing it does not free the blob
   * @throws SQLException if the blob has been freed
   */
  public OutputStream appendStream() throws SQLException {
    nativeCheckWrite(handle(), 1, 0);
    return UnbufferedOutputStream.appendingTo(new Store());
  }

  /**
   * Returns a channel that reads, writes, seeks and truncates, for libraries that need random
   * access. Its positions start at 0, as does the channel. It sees changes that are made in other
   * ways, and keeps the blob from being collected. Direct buffers are copied without the heap.
   *
   * @return the channel; closing it does not free the blob
   * @throws SQLException if the blob has been freed
   */
  public SeekableByteChannel channel() throws SQLException {
    nativeCheckStreamRange(handle(), 1, 0);
    return new BlobChannel(new Store());
  }

  /**
   * Appends one byte.
   *
   * @param b the byte, in the low eight bits
   * @throws IOException if the blob has been freed or there is no room
   */
  public void write(int b) throws IOException {
    Errors.inStream(() -> new Store().append(new byte[] {(byte) b}, 0, 1));
  }

  /** Shortens the blob and gives back the space. A {@code len} past the end changes nothing. */
  @Override
  public void truncate(long len) throws SQLException {
    nativeTruncate(handle(), len);
  }

  /**
   * Gives back the blob's memory and disk space, once running calls have finished. Afterwards
   * {@link Blob} methods throw {@link SQLException} and open streams {@link IOException}.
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
   * Compares content with another NativeBlob, in linear time. A freed blob equals only itself.
   *
   * @throws IllegalStateException if the spill file cannot be read
   */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof NativeBlob && equalsInContent((NativeBlob) other);
  }

  /**
   * Hashes the content, in linear time. The hash changes with each write and with {@link #free()}.
   *
   * @throws IllegalStateException if the spill file cannot be read
   */
  @Override
  public int hashCode() {
    return hashOfContent();
  }

  /** Gives the length, or says that the blob has been freed. Never shows content. */
  @Override
  public String toString() {
    try {
      return "NativeBlob[" + length() + " bytes]";
    } catch (SQLException e) {
      return Errors.isFreed(e) ? "NativeBlob[freed]" : "NativeBlob[unusable]";
    }
  }

  /**
   * Writes the content.
   *
   * @param out the stream
   * @throws IOException if the blob has been freed, or changes while it is being written
   * @serialData a format version (byte, 1), the length (long), the content, its CRC-32 (int)
   */
  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    SerialForm.write(new Store(), out);
  }

  /**
   * Reads the content.
   *
   * @param in the stream
   * @throws IOException if the stream is cut or inconsistent, or there is no room
   * @throws ClassNotFoundException if the stream has been given fields of unknown classes
   */
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    content = own(Errors.inStream(() -> create(NO_BYTES, 0, 0)));
    SerialForm.read(new Store(), in, "NativeBlob");
  }

  @Override
  ValueTable table() {
    return TABLE;
  }

  @Override
  Object guard() {
    return content;
  }

  private static NativeBlob filled(Imports.Filler<ByteStore> filler) throws SQLException {
    NativeBlob blob = empty();
    Imports.fillOrFree(blob.new Store(), filler, "bytes");
    return blob;
  }

  private static long create(byte[] bytes, int offset, int length) throws SQLException {
    NativeBlobRuntime.start();
    int count = offset < 0 ? 0 : Math.min(length, lengthOf(bytes) - offset);
    if (Packed.fits(count)) {
      long low = Packed.low(bytes, offset, count);
      long high = Packed.high(bytes, offset, count);
      return RetryForSpace.run(attempt -> nativeCreatePacked(low, high, count, attempt));
    }
    return RetryForSpace.run(
        attempt -> nativeCreate(bytes, lengthOf(bytes), offset, length, attempt));
  }

  /** Leaves refusing null to the native side, with all the other rules. */
  private static int lengthOf(byte @Nullable [] array) {
    return array == null ? 0 : array.length;
  }

  private final class Store extends AnyStore implements ByteStore {

    @Override
    public int read(long pos, byte[] target, int offset, int count) throws SQLException {
      return nativeRead(handle(), pos, target, target.length, offset, count);
    }

    @Override
    public int readBuffer(long pos, ByteBuffer target, int offset, int count) throws SQLException {
      return nativeReadBuffer(handle(), pos, target, offset, count);
    }

    @Override
    public void writeBuffer(long pos, ByteBuffer source, int offset, int count)
        throws SQLException {
      RetryForSpace.run(
          attempt -> nativeWriteBuffer(handle(), pos, source, offset, count, attempt));
    }

    @Override
    public void truncate(long length) throws SQLException {
      nativeTruncate(handle(), length);
    }

    @Override
    public int setBytes(long pos, byte[] bytes, int offset, int count) throws SQLException {
      return NativeBlob.this.setBytes(pos, bytes, offset, count);
    }

    @Override
    public long append(byte[] bytes, int offset, int count) throws SQLException {
      return RetryForSpace.run(
          attempt -> nativeAppend(handle(), bytes, bytes.length, offset, count, attempt));
    }

    @Override
    public void reserve(long length) throws SQLException {
      nativeReserve(handle(), length);
    }
  }

  // RetryForSpace explains the parameter named attempt.

  private native byte[] nativeGetBytes(long blob, long pos, int count) throws SQLException;

  private native int nativeGetBytesInto(long blob, long pos, byte[] array, int arrayLength)
      throws SQLException;

  private native int nativeRead(
      long blob, long pos, byte[] array, int arrayLength, int offset, int count)
      throws SQLException;

  private native int nativeReadBuffer(long blob, long pos, ByteBuffer target, int offset, int count)
      throws SQLException;

  private native long nativeWriteBuffer(
      long blob, long pos, ByteBuffer source, int offset, int count, int attempt)
      throws SQLException;

  private native long nativePosition(long blob, byte[] array, int arrayLength, long start)
      throws SQLException;

  private native long nativePositionOfPacked(long blob, long low, long high, int count, long start)
      throws SQLException;

  private native long nativePositionOfBlob(long blob, long pattern, long start) throws SQLException;

  private native long nativeSetBytes(
      long blob, long pos, byte[] array, int arrayLength, int offset, int count, int attempt)
      throws SQLException;

  private native long nativeSetPacked(
      long blob, long pos, long low, long high, int count, int attempt) throws SQLException;

  private native long nativeAppend(
      long blob, byte[] array, int arrayLength, int offset, int count, int attempt)
      throws SQLException;

  private native void nativeReserve(long blob, long length) throws SQLException;

  private static native long nativeCreate(
      byte[] array, int arrayLength, int offset, int count, int attempt) throws SQLException;

  private static native long nativeCreatePacked(long low, long high, int count, int attempt)
      throws SQLException;

  // The rest concern the library as a whole.

  static native long nativeVersion();

  static native long nativeFingerprint();

  static native void nativeConfigure(
      long maxMemory, long maxDisk, long maxSize, @Nullable String spillDir);

  static native long nativeLiveBlobs();

  static native long nativeMemoryBytes();

  static native long nativeCachedBytes();

  static native long nativePeakBytes();

  static native long nativeDiskBytes();
}
