package org.mariadb.jdbc.bench;

import static org.mariadb.jdbc.bench.Units.KIB;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeBlobFloor;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;

/** NativeBlob beside the least that the work could cost, where MariaDbBlob is no measure. */
public class YardstickBench extends Measured {
  private static final int SINGLE_BYTES = 64 * KIB;

  /** The same random bytes in an array, a blob and a direct buffer. */
  public abstract static class Content {
    byte[] bytes = {};
    NativeBlob blob = new NativeBlob();
    ByteBuffer buffer = ByteBuffer.allocate(0);

    final void fill(int size) throws IOException {
      bytes = Data.RANDOM.bytes(size);
      blob = new NativeBlob(bytes);
      buffer = ByteBuffer.allocateDirect(size).put(bytes);
    }
  }

  /** The last {@code size} bytes, from {@code position}. */
  @State(Scope.Thread)
  public static class Part extends Content {
    @Param({"65536", "300000", "1048576"})
    public int size;

    @Param({"1", "77"})
    public int position;

    @Setup
    public void prepare() throws IOException {
      fill(position - 1 + size);
    }
  }

  @State(Scope.Thread)
  public static class Whole extends Content {
    @Param({"65536", "1048576", "67108864"})
    public int size;

    ByteBuffer target;

    @Setup
    public void prepare() throws IOException {
      fill(size);
      target = ByteBuffer.allocateDirect(size);
    }
  }

  @State(Scope.Thread)
  public static class Small extends Content {
    @Setup
    public void prepare() throws IOException {
      fill(16);
    }
  }

  @Benchmark
  public long getBytes(Part part) throws SQLException {
    return Check.equal(
        part.blob.getBytes(part.position, part.size)[part.size - 1],
        part.bytes[part.bytes.length - 1]);
  }

  @Benchmark
  public byte[] arrayFromBuffer(Part part) {
    byte[] array = new byte[part.size];
    part.buffer.get(part.position - 1, array);
    Check.equal(array[part.size - 1], part.bytes[part.bytes.length - 1]);
    return array;
  }

  @Benchmark
  public long createAndFree(Whole whole) throws SQLException {
    try (NativeBlob made = new NativeBlob(whole.bytes)) {
      return Check.equal(made.length(), whole.size);
    }
  }

  @Benchmark
  public byte[] cloneArray(Whole whole) {
    return Check.endsLike(whole.bytes.clone(), whole.bytes);
  }

  @Benchmark
  public long readChannel(Whole whole) throws SQLException, IOException {
    whole.blob.channel().read(whole.target.clear());
    return Check.equal(whole.target.get(whole.size - 1), whole.bytes[whole.size - 1]);
  }

  @Benchmark
  public long copyBuffer(Whole whole) {
    return Check.equal(
        whole.target.clear().put(whole.buffer.clear()).get(whole.size - 1),
        whole.bytes[whole.size - 1]);
  }

  @Benchmark
  public long emptyCall(Small loadsTheLibrary) {
    return Check.equal(Long.signum(NativeBlobFloor.emptyCall()), 1);
  }

  @Benchmark
  @OperationsPerInvocation(SINGLE_BYTES)
  public long writeInt() throws SQLException, IOException {
    try (NativeBlob blob = new NativeBlob()) {
      for (int i = 0; i < SINGLE_BYTES; i++) {
        blob.write(i);
      }
      return Check.equal(blob.length(), SINGLE_BYTES);
    }
  }

  @Benchmark
  @Threads(2)
  public long overwriteOnTwoThreads(Small small) throws SQLException {
    return Check.equal(small.blob.setBytes(1, small.bytes), 16);
  }
}
