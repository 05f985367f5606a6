package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.GIB;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.assertNothingHeld;
import static org.mariadb.jdbc.testing.Fixtures.bytes;
import static org.mariadb.jdbc.testing.Fixtures.collectUntil;
import static org.mariadb.jdbc.testing.Fixtures.content;
import static org.mariadb.jdbc.testing.Fixtures.noise;
import static org.mariadb.jdbc.testing.Fixtures.processBytes;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.mariadb.jdbc.testing.InOwnJvm;

/** The long cases. Each checks its bytes and counters, and prints what it cost. */
@Tag("soak")
class SoakTest {
  private static final String HEAP = "-Xmx64m";
  private static final String BUDGET = "-Dnativeblob.maxMemory=128m";
  private static final byte[] NEEDLE = bytes("the needle, 16 B");

  @InOwnJvm({HEAP, BUDGET})
  void fiveGibibytes() throws Exception {
    try (NativeBlob blob = new NativeBlob()) {
      writeSearchAndRead(blob, 5 * GIB);
    }
    report("5 GiB blob written, searched and read back");
    assertNothingHeld();
  }

  @InOwnJvm({HEAP, BUDGET})
  void serializationAndComparisonPastFourGibibytes() throws Exception {
    Path file = Files.createTempFile("nativeblob", ".ser");
    try (NativeBlob blob = new NativeBlob(NEEDLE)) {
      blob.setBytes(4 * GIB - 7, NEEDLE);
      try (ObjectOutputStream out =
          new ObjectOutputStream(new BufferedOutputStream(Files.newOutputStream(file), MIB))) {
        out.writeObject(blob);
      }
      try (ObjectInputStream in =
              new ObjectInputStream(new BufferedInputStream(Files.newInputStream(file), MIB));
          NativeBlob copy = (NativeBlob) in.readObject()) {
        assertEquals(4 * GIB + 8, copy.length());
        assertEquals(blob, copy);
        assertEquals(blob.hashCode(), copy.hashCode());
        assertEquals(1, copy.position(blob, 1));
      }
    } finally {
      Files.delete(file);
    }
    report("4 GiB serialized and read back");
  }

  @InOwnJvm({HEAP, BUDGET})
  void twentyGibibytesForgotten() throws Exception {
    forgetTwentyGibibytes("20 GiB dropped without free()");
    collectUntil(() -> NativeBlob.stats().getLiveBlobs() == 0);
    assertNothingHeld();
  }

  @InOwnJvm({HEAP, BUDGET, "-XX:+DisableExplicitGC"})
  void twentyGibibytesForgottenWithoutExplicitCollections() throws Exception {
    forgetTwentyGibibytes("The same with -XX:+DisableExplicitGC");
  }

  @InOwnJvm({HEAP, BUDGET})
  void eightThreadsForAMinute() throws Exception {
    long calls = new Stress(48, 2 * MIB).run(8, Duration.ofMinutes(1));
    assertNothingHeld();
    report("8 threads for a minute: %,d calls answered", calls);
  }

  @InOwnJvm({HEAP, "-Dnativeblob.maxMemory=8m"})
  void eightThreadsOnBlobsThatKeepSpilling() throws Exception {
    long calls = new Stress(8, 2 * MIB).run(8, Duration.ofSeconds(20));
    assertNothingHeld();
    report("8 threads for 20 s on a budget of 8 MiB: %,d calls answered", calls);
  }

  @InOwnJvm({"-Xmx256m", "-Dnativeblob.maxMemory=512m"})
  void aMillionSmallBlobs() throws Exception {
    int count = 1_000_000;
    NativeBlob[] blobs = new NativeBlob[count];
    new NativeBlob().free();
    long heapBefore = heapInUse();
    for (int i = 0; i < count; i++) {
      blobs[i] = new NativeBlob(noise(i, 100));
    }
    long heap = (heapInUse() - heapBefore) / count;
    NativeBlobStats stats = NativeBlob.stats();
    assertEquals(List.of((long) count, 0L), List.of(stats.getLiveBlobs(), stats.getDiskBytes()));
    for (int i = 0; i < count; i++) {
      assertArrayEquals(noise(i, 100), content(blobs[i]));
      blobs[i].free();
    }
    assertNothingHeld();
    report(
        "A million blobs of 100 B: %d B of budget and %d B of heap each",
        stats.getMemoryBytes() / count, heap);
  }

  private static void writeSearchAndRead(NativeBlob blob, long size) throws Exception {
    byte[] piece = noise(1, MIB);
    MessageDigest written = MessageDigest.getInstance("SHA-256");
    MessageDigest read = MessageDigest.getInstance("SHA-256");
    OutputStream out = new DigestOutputStream(blob.appendStream(), written);
    for (long at = 0; at < size; at += piece.length) {
      // No two pieces are alike, so that one in the wrong place changes the digest.
      ByteBuffer.wrap(piece).putLong(at);
      out.write(piece);
    }
    out.write(NEEDLE);
    assertEquals(size + 1, blob.position(NEEDLE, 1));
    blob.getBinaryStream()
        .transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), read));
    assertArrayEquals(written.digest(), read.digest());
  }

  private static void forgetTwentyGibibytes(String title) throws Exception {
    SplittableRandom random = new SplittableRandom(1);
    byte[] piece = noise(1, MIB);
    long made = 0;
    long mostOnDisk = 0;
    for (long total = 0; total < 20 * GIB; made++) {
      // As many of each order of magnitude, from 64 B to 32 MiB.
      long size = (long) Math.pow(2, random.nextDouble(6, 25));
      NativeBlob blob = new NativeBlob();
      for (long at = 0; at < size; at += MIB) {
        blob.setBytes(at + 1, piece, 0, (int) Math.min(MIB, size - at));
      }
      assertArrayEquals(new byte[] {piece[(int) ((size - 1) % MIB)]}, blob.getBytes(size, 2));
      total += size;
      mostOnDisk = Math.max(mostOnDisk, NativeBlob.stats().getDiskBytes());
    }
    assertTrue(NativeBlob.stats().getPeakMemoryBytes() <= 128 * MIB);
    report(title + ": %,d blobs, none refused, at most %,d MiB on disk", made, mostOnDisk / MIB);
  }

  private static long heapInUse() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void report(String format, Object... values) throws IOException {
    System.out.println(
        String.format(Locale.ROOT, format, values)
            + "; peak RSS "
            + processBytes("VmHWM") / MIB
            + " MiB");
  }
}
