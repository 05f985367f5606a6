package org.mariadb.jdbc.bench;

import static org.mariadb.jdbc.bench.Units.MIB;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.LongSummaryStatistics;
import java.util.SplittableRandom;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.mariadb.jdbc.MariaDbBlob;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.ChildJvm;

/**
 * What the collector does while a program keeps 1 GiB of 4 MiB blobs and replaces them steadily.
 * Each variant runs in a JVM of its own and prints one table row.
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
    Table table =
        new Table(
            "Blobs",
            "Pauses",
            "Paused in all",
            "Longest pause",
            "Live heap",
            "Time per replacement");
    for (Variant variant : Variant.values()) {
      String row =
          ChildJvm.of(WorkingSet.class)
              .flags(
                  "-Xms2g",
                  "-Xmx2g",
                  "-XX:+UseG1GC",
                  "-XX:+AlwaysPreTouch",
                  "-XX:-CheckJNICalls",
                  "-da")
              .arguments(variant.name())
              .run()
              .requireSuccess();
      table.add(row.strip().split("\t"));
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
    Path pauses = Files.createTempFile("pauses", ".jfr");
    long nanos;
    try (Recording recording = new Recording()) {
      recording.enable("jdk.GCPhasePause");
      recording.start();
      nanos = replaceSteadily(blobs, variant, bytes);
      recording.dump(pauses);
    }
    LongSummaryStatistics paused =
        RecordingFile.readAllEvents(pauses).stream()
            .mapToLong(event -> event.getDuration().toNanos())
            .summaryStatistics();
    Files.delete(pauses);
    System.gc();
    long heap = Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    for (Blob blob : blobs) {
      Check.holds(blob, bytes);
    }
    System.out.println(
        String.join(
            "\t",
            variant.label,
            Long.toString(paused.getCount()),
            Units.time((double) paused.getSum()),
            Units.time((double) Math.max(paused.getMax(), 0)),
            Units.size((double) heap),
            Units.time((double) nanos / REPLACEMENTS)));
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
