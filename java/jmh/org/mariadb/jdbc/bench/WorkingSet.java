package org.mariadb.jdbc.bench;

import static org.mariadb.jdbc.bench.Units.MIB;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.SplittableRandom;
import org.mariadb.jdbc.MariaDbBlob;
import org.mariadb.jdbc.NativeBlob;

/**
 * What the collector does while a program keeps 1 GiB of 4 MiB blobs and replaces them steadily.
 */
public final class WorkingSet {
  private static final int BLOBS = 256;
  private static final int REPLACEMENTS = 5_000;

  private enum Variant {
    HEAP("MariaDbBlob"),
    COPIED_ROW("NativeBlob, each from a new array, as a driver's row is"),
    STREAMED("NativeBlob, each from a stream");

    final String label;

    Variant(String label) {
      this.label = label;
    }

    Blob make(byte[] bytes) throws SQLException {
      return switch (this) {
        case HEAP -> new MariaDbBlob(bytes.clone());
        case COPIED_ROW -> new NativeBlob(bytes.clone());
        case STREAMED ->
            NativeBlob.fromStream(new BufferedInputStream(new ByteArrayInputStream(bytes)));
      };
    }
  }

  private WorkingSet() {}

  static Table measure() throws IOException, InterruptedException {
    Table table = Pauses.table("Live heap", "Time per replacement");
    for (Variant variant : Variant.values()) {
      Pauses.of(WorkingSet.class, variant)
          .ifPresent(it -> table.add(it.row(variant.label, REPLACEMENTS)));
    }
    return table;
  }

  /** Runs the variant that is named. */
  public static void main(String[] arguments) throws Exception {
    Variant variant = Variant.valueOf(arguments[0]);
    byte[] bytes = Data.RANDOM.bytes(4 * MIB);
    Blob[] blobs = new Blob[BLOBS];
    for (int i = 0; i < BLOBS; i++) {
      blobs[i] = variant.make(bytes);
    }
    Pauses.print(() -> replaceSteadily(blobs, variant, bytes), WorkingSet::liveHeap);
    for (Blob blob : blobs) {
      Check.holds(blob, bytes);
    }
  }

  private static long liveHeap() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  private static long replaceSteadily(Blob[] blobs, Variant variant, byte[] bytes)
      throws SQLException {
    SplittableRandom random = new SplittableRandom(1);
    long start = System.nanoTime();
    for (int i = 0; i < REPLACEMENTS; i++) {
      int victim = random.nextInt(BLOBS);
      blobs[victim].free();
      blobs[victim] = variant.make(bytes);
    }
    return System.nanoTime() - start;
  }
}
