package org.mariadb.jdbc.bench;

import static org.mariadb.jdbc.bench.Units.MIB;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** What the blobs are filled with. */
public enum Data {
  RANDOM,
  /** The licences that come with the JDK, repeated. */
  TEXT,
  /** The JDK's lib/modules. */
  BINARY,
  /** The worst case for comparing at every position: aaa…ab in aaaa…. */
  REPEATED,
  /** The worst case for filtering by a pair of bytes: abab…abaa in abab…. */
  PERIODIC;

  private static final Path JDK = Path.of(System.getProperty("java.home"));

  byte[] bytes(int size) throws IOException {
    byte[] unit =
        switch (this) {
          case RANDOM -> random(size);
          case TEXT -> licences();
          case BINARY -> modules(size);
          case REPEATED -> new byte[] {'a'};
          case PERIODIC -> new byte[] {'a', 'b'};
        };
    byte[] bytes = Arrays.copyOf(unit, size);
    for (int filled = unit.length; filled < size; filled *= 2) {
      System.arraycopy(bytes, 0, bytes, filled, Math.min(filled, size - filled));
    }
    return bytes;
  }

  /** Such data has one pattern of each length, made to be as slow as can be. */
  boolean isWorstCase() {
    return this == REPEATED || this == PERIODIC;
  }

  /** A pattern that looks like the data, cut from a random place in it. */
  byte[] pattern(byte[] data, int length, SplittableRandom random) {
    int from = isWorstCase() ? 0 : random.nextInt(data.length - length + 1);
    byte[] pattern = Arrays.copyOfRange(data, from, from + length);
    if (isWorstCase()) {
      pattern[length - 1] ^= 'a' ^ 'b';
    }
    return pattern;
  }

  private static byte[] random(int size) {
    byte[] bytes = new byte[size];
    new SplittableRandom(1).nextBytes(bytes);
    return bytes;
  }

  private static byte[] licences() throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try (Stream<Path> files = Files.walk(JDK.resolve("legal"), FileVisitOption.FOLLOW_LINKS)) {
      Set<Path> seen = new HashSet<>();
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        if (seen.add(file.getFileName())) {
          Files.copy(file, text);
        }
      }
    }
    return text.toByteArray();
  }

  private static byte[] modules(int size) throws IOException {
    try (InputStream in = Files.newInputStream(JDK.resolve("lib/modules"))) {
      // Past the index, to the classes.
      in.skipNBytes(8L * MIB);
      return in.readNBytes(size);
    }
  }
}
