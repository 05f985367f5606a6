package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.PIECE;
import static org.mariadb.jdbc.testing.Fixtures.assertNothingHeld;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;
import static org.mariadb.jdbc.testing.Fixtures.bytes;
import static org.mariadb.jdbc.testing.Fixtures.collectUntil;
import static org.mariadb.jdbc.testing.Fixtures.content;
import static org.mariadb.jdbc.testing.Fixtures.noise;

import java.util.ArrayList;
import java.util.List;
import org.mariadb.jdbc.nativeblob.internal.core.memory.ValueTable;
import org.mariadb.jdbc.testing.InOwnJvm;

/** Blobs share space: copies their pieces, and small spilled ones the disk's blocks. */
class SharingTest {
  private static final String BUDGET = "-Dnativeblob.maxMemory=8m";
  private static final String NO_SPILL = "-Dnativeblob.spillDir=none";
  private static final String ALL_ON_DISK = "-Dnativeblob.maxMemory=0";

  private final byte[] bytes = noise(1, 8 * MIB);

  @InOwnJvm({BUDGET, NO_SPILL})
  void aCopyNeedsNoRoomAndOutlivesItsOriginal() throws Exception {
    NativeBlob original = NativeBlob.fromBytes(bytes, 0, bytes.length);
    try (NativeBlob copy = NativeBlob.copyOf(original)) {
      assertRefused("53200", () -> NativeBlob.fromBytes(bytes, 0, 1));
      assertRefused("53200", () -> copy.setBytes(1, bytes("x")));
      original.free();
      assertArrayEquals(bytes, content(copy));
      assertEquals(1, copy.setBytes(1, bytes("x")));
    }
    assertNothingHeld();
  }

  @InOwnJvm(ALL_ON_DISK)
  void aForgottenCopyGivesBackOnlyWhatIsItsOwn() throws Exception {
    try (NativeBlob original = new NativeBlob(bytes)) {
      NativeBlob.copyOf(original).setBytes(1, bytes("x"));
      collectUntil(() -> NativeBlob.stats().getCollectedBlobs() == 1);
      assertEquals(8 * MIB, NativeBlob.stats().getDiskBytes());
      assertArrayEquals(bytes, content(original));

      try (NativeBlob copy = NativeBlob.copyOf(original)) {
        copy.setBytes(1, bytes("x"));
        assertEquals(8 * MIB + PIECE, NativeBlob.stats().getDiskBytes());
        assertEquals(PIECE, new ValueTable().collect(Faults.handleOf(copy)));
      }
    }
  }

  @InOwnJvm(value = ALL_ON_DISK, spillMount = "size=16m")
  void aHundredThousandSmallBlobsFitASmallDiskAndAFileSizeLimit() throws Exception {
    String pid = "--pid=" + ProcessHandle.current().pid();
    assertEquals(0, new ProcessBuilder("prlimit", pid, "--fsize=" + 16 * MIB).start().waitFor());
    List<NativeBlob> blobs = new ArrayList<>();
    for (int i = 0; i < 100_000; i++) {
      blobs.add(NativeBlob.fromBytes(bytes, i, 100));
    }
    assertEquals(100_000 * 128, NativeBlob.stats().getDiskBytes());
    blobs.forEach(NativeBlob::free);
    assertNothingHeld();
  }
}
