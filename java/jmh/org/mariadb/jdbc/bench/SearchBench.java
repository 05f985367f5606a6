package org.mariadb.jdbc.bench;

import java.nio.charset.StandardCharsets;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** {@code position}. Calls take turns with several patterns, since any one could be a lucky one. */
public class SearchBench {
  private static final int MAX_PATTERNS = 8;

  /** Where the patterns lie. */
  public enum Found {
    EARLY,
    LATE
  }

  /** The data and the patterns. All threads search the same blob. */
  @State(Scope.Benchmark)
  public static class Shared {
    @Param("NATIVE")
    public Contender contender;

    @Param("1048576")
    public int size;

    @Param("RANDOM")
    public Data data;

    @Param("16")
    public int pattern;

    @Param("LATE")
    public Found found;

    Blob blob;
    String latin1;
    byte[][] patterns;
    String[] latin1Patterns;
    long[] expected;

    @Setup
    public void prepare() throws Exception {
      byte[] bytes = data.bytes(size);
      SplittableRandom random = new SplittableRandom(2);
      boolean several = !data.isWorstCase() && size / pattern >= 4 * MAX_PATTERNS;
      patterns = new byte[several ? MAX_PATTERNS : 1][];
      Arrays.setAll(patterns, i -> data.pattern(bytes, pattern, random));
      latin1Patterns = Arrays.stream(patterns).map(SearchBench::latin1).toArray(String[]::new);
      removePatterns(bytes);
      int from = found == Found.EARLY ? Math.min(size / 16, 100) : size - patterns.length * pattern;
      for (int i = 0; i < patterns.length; i++) {
        System.arraycopy(patterns[i], 0, bytes, from + i * pattern, pattern);
      }
      latin1 = latin1(bytes);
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

  /** The same, with a blob for each thread. */
  @State(Scope.Thread)
  public static class Own extends Shared {}

  /** Which pattern is next. */
  @State(Scope.Thread)
  public static class Turn {
    int count;

    int next(Shared search) {
      return count++ & (search.patterns.length - 1);
    }
  }

  @Benchmark
  public long position(Shared search, Turn turn) throws SQLException {
    int index = turn.next(search);
    return Check.equal(search.blob.position(search.patterns[index], 1), search.expected[index]);
  }

  @Benchmark
  public long positionInOwnBlob(Own search, Turn turn) throws SQLException {
    return position(search, turn);
  }

  @Benchmark
  public long indexOf(Shared search, Turn turn) {
    int index = turn.next(search);
    return Check.equal(
        positionOf(search.latin1.indexOf(search.latin1Patterns[index])), search.expected[index]);
  }

  private static long positionOf(int index) {
    return index < 0 ? -1 : index + 1;
  }

  private static String latin1(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }
}
