package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.KIB;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.PIECE;
import static org.mariadb.jdbc.testing.Fixtures.bytes;
import static org.mariadb.jdbc.testing.Fixtures.inParallel;

import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class ThreadsTest extends OnEveryStorage {
  @Test
  void callsThatRaceFreeGiveTheRightAnswerOrTheFreedError() throws Exception {
    assertTrue(new Stress(3, MIB).run(6, Duration.ofSeconds(2)) > 0);
  }

  @Test
  void aReaderNeverSeesHalfOfAnOverwrite() throws Exception {
    NativeBlob blob = own(new NativeBlob(new byte[PIECE + KIB]));
    inParallel(
        4,
        thread -> {
          byte[] mine = new byte[2 * KIB];
          Arrays.fill(mine, (byte) thread);
          for (int i = 0; i < 5000; i++) {
            blob.setBytes(PIECE - KIB + 1, mine);
            byte[] seen = blob.getBytes(PIECE - KIB + 1, 2 * KIB);
            assertEquals(seen[0], seen[seen.length - 1]);
          }
        });
  }

  @Test
  void aStreamNeverGivesAByteThatAnotherCallHasSeenOverwritten() throws Exception {
    for (int round = 0; round < 20; round++) {
      NativeBlob blob = own(new NativeBlob(new byte[1]));
      inParallel(
          2,
          thread -> {
            for (int value = 1; thread == 0 && value <= 255; value++) {
              blob.setBytes(1, new byte[] {(byte) value});
              LockSupport.parkNanos(1);
            }
            InputStream in = blob.getBinaryStream();
            for (int seen = 0; seen < 255; in.reset()) {
              seen = blob.getBytes(1, 1)[0] & 0xff;
              assertTrue(in.read() >= seen);
            }
          });
    }
  }

  @Test
  void threadsThatShareStreamsLoseAndRepeatNoByte() throws Exception {
    NativeBlob blob = blob("");
    OutputStream out = blob.setBinaryStream(1);
    InputStream in = blob.getBinaryStream();
    AtomicIntegerArray seen = new AtomicIntegerArray(4);
    inParallel(
        4,
        thread -> {
          for (int i = 0; i < 20_000; i++) {
            out.write(thread);
            seen.incrementAndGet(i % 2 == 0 ? in.read() : in.readNBytes(1)[0]);
          }
        });
    assertEquals("[20000, 20000, 20000, 20000]", seen.toString());
  }

  @Test
  void twoBlobsSearchEachOtherBesideWriters() throws Exception {
    List<NativeBlob> pair = List.of(blob("same"), blob("same"));
    inParallel(
        4,
        thread -> {
          NativeBlob mine = pair.get(thread % 2);
          NativeBlob yours = pair.get(1 - thread % 2);
          for (int i = 0; i < 10_000; i++) {
            mine.setBytes(1, bytes("same"));
            assertEquals(1, mine.position(yours, 1));
            assertEquals(1, mine.position(mine, 1));
            assertEquals(mine, yours);
          }
        });
  }
}
