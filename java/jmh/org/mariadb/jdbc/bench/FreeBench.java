package org.mariadb.jdbc.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.mariadb.jdbc.NativeBlob;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Freeing many blobs of 600 bytes, in random order. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 1)
@Measurement(iterations = 2)
public class FreeBench extends Measured {
  @Param({"150000", "1500000"})
  public int count;

  @Param({"2g", "0"})
  public String budget;

  private List<NativeBlob> blobs;

  @Setup(Level.Iteration)
  public void prepare() {
    System.setProperty("nativeblob.maxMemory", budget);
    blobs =
        new ArrayList<>(Stream.generate(() -> new NativeBlob(new byte[600])).limit(count).toList());
    Collections.shuffle(blobs, new Random(1));
  }

  @Benchmark
  public long free() {
    blobs.forEach(NativeBlob::free);
    return Check.equal(NativeBlob.stats().getLiveBlobs(), 0);
  }
}
