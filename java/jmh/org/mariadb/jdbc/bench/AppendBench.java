package org.mariadb.jdbc.bench;

import java.io.IOException;
import java.io.OutputStream;
import java.sql.Blob;
import java.sql.SQLException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Growing a blob from nothing, and freeing it. */
@State(Scope.Thread)
public class AppendBench extends Measured {

  @Param({"NATIVE", "MARIADB"})
  public Contender contender;

  @Param({"8192", "4194304"})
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
