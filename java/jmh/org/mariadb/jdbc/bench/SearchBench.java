package org.mariadb.jdbc.bench;

import java.nio.charset.StandardCharsets;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;

/** {@code position}. Calls take turns with several patterns, since any one could be a lucky one. */
public class SearchBench extends Measured {
  private static final int MAX_PATTERNS = 8;

  /** The data and the patterns, which lie at its end. All threads search the same blob. */
  @State(Scope.Benchmark)
  public static class Search {
    @Param({"NATIVE", "MARIADB"})
    public Contender contender;

    /** The data, its size and the patterns' length. */
    @Param({
      "RANDOM 1048576 4",
      "RANDOM 1048576 16",
      "RANDOM 1048576 256",
      "TEXT 1048576 4",
      "TEXT 1048576 16",
      "TEXT 1048576 256",
      "BINARY 1048576 4",
      "BINARY 1048576 16",
      "BINARY 1048576 256",
      "REPEATED 1048576 16",
      "REPEATED 1048576 256",
      "PERIODIC 1048576 16",
      "PERIODIC 1048576 256",
      "TEXT 1048576 1",
      "TEXT 1024 16",
      "TEXT 16 16"
    })
    public String shape;

    int pattern;
    Blob blob;

    byte[][] patterns;
    String[] latin1Patterns;
    long[] expected;

    @Setup
    public void prepare() throws Exception {
      String[] parts = shape.split(" ", -1);
      Data data = Data.valueOf(parts[0]);
      int size = Integer.parseInt(parts[1]);
      pattern = Integer.parseInt(parts[2]);
      byte[] bytes = data.bytes(size);
      SplittableRandom random = new SplittableRandom(2);
      boolean several = !data.isWorstCase() && size / pattern >= 4 * MAX_PATTERNS;
      patterns = new byte[several ? MAX_PATTERNS : 1][];
      Arrays.setAll(patterns, i -> data.pattern(bytes, pattern, random));
      latin1Patterns = Arrays.stream(patterns).map(SearchBench::latin1).toArray(String[]::new);
      removePatterns(bytes);
      int from = size - patterns.length * pattern;
      for (int i = 0; i < patterns.length; i++) {
        System.arraycopy(patterns[i], 0, bytes, from + i * pattern, pattern);
      }
      String latin1 = latin1(bytes);
      expected =
          Arrays.stream(latin1Patterns).mapToLong(it -> positionOf(latin1.indexOf(it))).toArray();
      blob = contender.factory().of(bytes);
    }

    private void removePatterns(byte[] bytes) {
      String all = String.join("", latin1Patterns);
      int filler =
          IntStream.range(0, 256).filter(value -> all.indexOf(value) < 0).findFirst().orElse(0);
      String original = latin1(bytes);
      for (String it : latin1Patterns) {
        for (int at = original.indexOf(it); at >= 0; at = original.indexOf(it, at + 1)) {
          bytes[at + pattern / 2] = (byte) filler;
        }
      }
    }
  }

  /** One shape alone, of ours. */
  @State(Scope.Benchmark)
  public static class One {
    final Search search = new Search();

    @Setup
    public void prepare() throws Exception {
      search.contender = Contender.NATIVE;
      search.shape = "RANDOM 1048576 16";
      search.prepare();
    }
  }

  /** Which pattern is next. */
  @State(Scope.Thread)
  public static class Turn {
    int count;

    int next(Search search) {
      return count++ & (search.patterns.length - 1);
    }
  }

  @Benchmark
  public long position(Search search, Turn turn) throws SQLException {
    int index = turn.next(search);
    return Check.equal(search.blob.position(search.patterns[index], 1), search.expected[index]);
  }

  /** With a budget of nothing. */
  @Benchmark
  @Fork(jvmArgsAppend = "-Dnativeblob.maxMemory=0")
  public long spilled(One search, Turn turn) throws SQLException {
    return position(search.search, turn);
  }

  @Benchmark
  @Threads(2)
  public long onTwoThreads(One search, Turn turn) throws SQLException {
    return position(search.search, turn);
  }

  private static long positionOf(int index) {
    return index < 0 ? -1 : index + 1;
  }

  private static String latin1(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }
}
