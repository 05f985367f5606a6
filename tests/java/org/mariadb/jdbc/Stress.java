package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.inParallel;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * Threads that read, search, grow, truncate, replace and free a few shared blobs.
 *
 * <p>Each blob consists of one byte value of its own, and is only ever changed by whole blocks. So
 * a foreign byte, a stale one or a torn call shows in any result.
 */
final class Stress {
  private static final int BLOCK = 64;

  private final AtomicReferenceArray<Marked> blobs;
  private final int maxWrite;
  private final AtomicLong answered = new AtomicLong();
  private final AtomicLong foundFreed = new AtomicLong();

  private record Marked(NativeBlob blob, byte mark) {}

  Stress(int blobCount, int maxWrite) {
    this.blobs = new AtomicReferenceArray<>(blobCount);
    this.maxWrite = maxWrite;
  }

  /** Returns how many calls were answered. Runs on until some have met a freed blob. */
  long run(int threads, Duration duration) throws Exception {
    for (int i = 0; i < blobs.length(); i++) {
      blobs.set(i, new Marked(new NativeBlob(), (byte) 1));
    }
    long end = System.nanoTime() + duration.toNanos();
    inParallel(
        threads,
        thread -> {
          SplittableRandom random = new SplittableRandom(thread);
          while (System.nanoTime() < end || foundFreed.get() == 0) {
            step(random);
          }
        });
    for (int i = 0; i < blobs.length(); i++) {
      blobs.get(i).blob().free();
    }
    return answered.get();
  }

  private void step(SplittableRandom random) throws Exception {
    try {
      call(random);
      answered.incrementAndGet();
    } catch (SQLException | IOException e) {
      if (!e.getMessage().equals("The blob has been freed")) {
        throw e;
      }
      foundFreed.incrementAndGet();
    }
  }

  private void call(SplittableRandom random) throws SQLException, IOException {
    int index = random.nextInt(blobs.length());
    Marked target = blobs.get(index);
    Marked other = blobs.get(random.nextInt(blobs.length()));
    NativeBlob blob = target.blob();
    int size = BLOCK * random.nextInt(1 + (maxWrite >> random.nextInt(12)) / BLOCK);
    switch (random.nextInt(16)) {
      case 0 -> {
        blob.free();
        Marked fresh = new Marked(new NativeBlob(), (byte) random.nextInt(1, 256));
        blobs.getAndSet(index, fresh).blob().free();
      }
      case 1 -> blob.truncate(BLOCK * random.nextLong(1 + blob.length() / BLOCK));
      case 2, 3 -> check(blob.getBytes(1, size), target);
      case 4 -> check(blob.getBinaryStream().readNBytes(size), target);
      case 5 -> assertEquals(-1, blob.position(new byte[] {(byte) (target.mark() + 1)}, 1));
      case 6 -> assertTrue(Math.abs(blob.position(other.blob(), 1)) == 1);
      case 7 -> {
        try (NativeBlob copy = NativeBlob.copyOf(blob)) {
          assertEquals(-1, copy.position(new byte[1], 1));
          assertEquals(0, copy.length() % BLOCK);
        }
      }
      case 8 -> blob.setBytes(1, filled(size, target));
      default -> blob.appendStream().write(filled(size, target));
    }
  }

  private static void check(byte[] bytes, Marked source) {
    assertEquals(0, bytes.length % BLOCK);
    assertTrue(Arrays.equals(filled(bytes.length, source), bytes), "a wrong byte");
  }

  private static byte[] filled(int size, Marked owner) {
    byte[] bytes = new byte[size];
    Arrays.fill(bytes, owner.mark());
    return bytes;
  }
}
