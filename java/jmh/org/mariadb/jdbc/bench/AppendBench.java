package org.mariadb.jdbc.bench;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.sql.Blob;
import java.sql.SQLException;
import org.mariadb.jdbc.NativeBlob;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Growing a blob from nothing, and freeing it. */
@State(Scope.Thread)
public class AppendBench {
  static final int SINGLE_BYTES = 64 * 1024;

  @Param("NATIVE")
  public Contender contender;

  @Param("4194304")
  public int size;

  private Contender.Factory factory;
  private byte[] piece;

  @Setup
  public void prepare() throws Exception {
    factory = contender.factory();
    piece = Data.RANDOM.bytes(Math.min(size, 8192));
  }

  @Benchmark
  public void bySetBytes() throws SQLException {
    Blob blob = factory.of(new byte[0]);
    for (int at = 0; at < size; at += piece.length) {
      blob.setBytes(at + 1L, piece);
    }
    checkAndFree(blob, size);
  }

  @Benchmark
  public void byStream() throws SQLException, IOException {
    Blob blob = factory.of(new byte[0]);
    try (OutputStream out = blob.setBinaryStream(1)) {
      fill(out);
    }
    checkAndFree(blob, size);
  }

  @Benchmark
  public ByteArrayOutputStream byteArrayOutputStream() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    fill(out);
    Check.equal(out.size(), size);
    return out;
  }

  @Benchmark
  @OperationsPerInvocation(SINGLE_BYTES)
  public void writeInt() throws SQLException, IOException {
    NativeBlob blob = new NativeBlob();
    for (int i = 0; i < SINGLE_BYTES; i++) {
      blob.write(piece[piece.length - 1]);
    }
    checkAndFree(blob, SINGLE_BYTES);
  }

  @Benchmark
  @OperationsPerInvocation(SINGLE_BYTES)
  public void writeIntToStream() throws SQLException, IOException {
    NativeBlob blob = new NativeBlob();
    OutputStream out = blob.setBinaryStream(1);
    for (int i = 0; i < SINGLE_BYTES; i++) {
      out.write(piece[piece.length - 1]);
    }
    checkAndFree(blob, SINGLE_BYTES);
  }

  private void fill(OutputStream out) throws IOException {
    for (int at = 0; at < size; at += piece.length) {
      out.write(piece);
    }
  }

  private void checkAndFree(Blob blob, int length) throws SQLException {
    Check.equal(blob.length(), length);
    Check.equal(blob.getBytes(length, 1)[0], piece[piece.length - 1]);
    blob.free();
  }
}
