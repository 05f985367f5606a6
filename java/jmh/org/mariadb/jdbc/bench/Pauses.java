package org.mariadb.jdbc.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.mariadb.jdbc.testing.ChildJvm;

/**
 * How the collector paused a program, which runs in a JVM of its own.
 *
 * @param workNanos how long the program says that its work took
 * @param bytes one size that the program reports besides
 */
record Pauses(long count, long totalNanos, long longestNanos, long workNanos, long bytes) {
  /** Runs a main class that ends by calling {@link #print}. A failure is only shown. */
  static Optional<Pauses> of(Class<?> program, Enum<?> variant)
      throws IOException, InterruptedException {
    try {
      String output =
          ChildJvm.of(program)
              .flags("-Xms2g", "-Xmx2g", "-XX:+UseG1GC", "-XX:+AlwaysPreTouch")
              .flags("-XX:-CheckJNICalls", "-da")
              .flags("-Dbench.mariadb=" + System.getProperty("bench.mariadb"))
              .arguments(variant.name())
              .hangsAfter(Duration.ofMinutes(2))
              .run()
              .requireSuccess();
      String lastLine = output.strip().replaceFirst("(?s).*\n", "");
      long[] it = Stream.of(lastLine.split(" ")).mapToLong(Long::parseLong).toArray();
      return Optional.of(new Pauses(it[0], it[1], it[2], it[3], it[4]));
    } catch (AssertionError | NumberFormatException e) {
      System.out.println("Failed: " + program.getSimpleName() + " " + variant + ": " + e);
      return Optional.empty();
    }
  }

  /** The median of each figure, over an odd number of runs. */
  static Pauses median(List<Pauses> runs) {
    return new Pauses(
        median(runs, Pauses::count),
        median(runs, Pauses::totalNanos),
        median(runs, Pauses::longestNanos),
        median(runs, Pauses::workNanos),
        median(runs, Pauses::bytes));
  }

  private static long median(List<Pauses> runs, ToLongFunction<Pauses> figure) {
    return runs.stream().mapToLong(figure).sorted().toArray()[runs.size() / 2];
  }

  /** Has Flight Recorder count the pauses during the work, which returns its nanoseconds. */
  static void print(Callable<Long> work, Callable<Long> bytesAfterwards) throws Exception {
    Path file = Files.createTempFile("pauses", ".jfr");
    long workNanos;
    try (Recording recording = new Recording()) {
      recording.start();
      // As in a service that has run for a while, what is live by now is old: the recorder's too.
      System.gc();
      recording.enable("jdk.GCPhasePause");
      workNanos = work.call();
      recording.dump(file);
    }
    LongSummaryStatistics paused =
        RecordingFile.readAllEvents(file).stream()
            .mapToLong(event -> event.getDuration().toNanos())
            .summaryStatistics();
    Files.delete(file);
    long longest = Math.max(paused.getMax(), 0);
    System.out.println(
        LongStream.of(
                paused.getCount(), paused.getSum(), longest, workNanos, bytesAfterwards.call())
            .mapToObj(Long::toString)
            .collect(Collectors.joining(" ")));
  }

  static Table table(String bytes, String work) {
    return new Table("Blobs", "Pauses", "Paused in all", "Longest pause", bytes, work);
  }

  String[] row(String label, int operations) {
    return new String[] {
      label,
      Long.toString(count),
      Units.time((double) totalNanos),
      Units.time((double) longestNanos),
      Units.size((double) bytes),
      Units.time((double) workNanos / operations)
    };
  }
}
