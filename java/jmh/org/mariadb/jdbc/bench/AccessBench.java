package org.mariadb.jdbc.bench;

import java.io.IOException;
import java.io.InputStream;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Reading, overwriting, comparing and making whole values. Each thread has blobs of its own. */
@State(Scope.Thread)
public class AccessBench extends Measured {
  @Param({"NATIVE", "MARIADB"})
  public Contender contender;

  @Param({"16", "65536", "1048576"})
  public int size;

  private final byte[] piece = new byte[4096];
  private Contender.Factory factory;
  private byte[] bytes;

  private Blob blob;
  private Blob twin;
  private long sum;
  private int hash;

  @Setup
  public void prepare() throws Exception {
    factory = contender.factory();
    bytes = Data.RANDOM.bytes(size);

    blob = factory.of(bytes.clone());
    twin = factory.of(bytes.clone());
    hash = twin.hashCode();
    sum = IntStream.range(0, size).mapToLong(i -> bytes[i] & 0xff).sum();
  }

  @TearDown
  public void verify() throws SQLException {
    Check.holds(blob, bytes);
  }

  @Benchmark
  public long length() throws SQLException {
    return Check.equal(blob.length(), size);
  }

  @Benchmark
  public byte[] getBytes() throws SQLException {
    return Check.endsLike(blob.getBytes(1, size), bytes);
  }

  @Benchmark
  public long overwrite() throws SQLException {
    return Check.equal(blob.setBytes(1, bytes), size);
  }

  @Benchmark
  public Blob createAndFree() throws SQLException {
    Blob made = factory.of(bytes);
    Check.equal(made.length(), size);
    made.free();
    return made;
  }

  @Benchmark
  public long readPieces() throws SQLException, IOException {
    long total = 0;
    try (InputStream in = blob.getBinaryStream()) {
      for (int count = in.read(piece); count > 0; count = in.read(piece)) {
        total += count;
      }
    }
    Check.equal(piece[(size - 1) % piece.length], bytes[size - 1]);
    return Check.equal(total, size);
  }

  @Benchmark
  public long readByteByByte() throws SQLException, IOException {
    long total = 0;
    try (InputStream in = blob.getBinaryStream()) {
      for (int value = in.read(); value >= 0; value = in.read()) {
        total += value;
      }
    }
    return Check.equal(total, sum);
  }

  @Benchmark
  public long compare() {
    return Check.equal(blob.equals(twin) ? 1 : 0, 1);
  }

  @Benchmark
  public long hash() {
    return Check.equal(blob.hashCode(), hash);
  }
}
