package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Cleanup;
import org.mariadb.jdbc.testing.Fixtures;

/**
 * The base of tests that the build runs three times: in memory, spilled, and spilling midway. Each
 * test must leave no handle alive.
 */
@Tag("storage")
public abstract class OnEveryStorage {
  private final List<NativeBlob> owned = new ArrayList<>();
  private long unfreedBefore;

  /** Frees the blob after the test. */
  public final NativeBlob own(NativeBlob blob) {
    owned.add(blob);
    return blob;
  }

  public final NativeBlob blob(String text) {
    return own(Fixtures.blob(text));
  }

  @BeforeEach
  final void countHandles() {
    unfreedBefore = neverFreed();
  }

  @AfterEach
  final void noHandleIsLeft() {
    owned.forEach(NativeBlob::free);
    assertEquals(unfreedBefore, neverFreed(), "handles left alive");
  }

  /** Counts collected blobs too, so that a collection can neither hide a leak nor feign one. */
  @SuppressWarnings("LockOnNonEnclosingClassLiteral") // The lock under which a blob is collected.
  public static long neverFreed() {
    synchronized (Cleanup.class) {
      NativeBlobStats stats = NativeBlob.stats();
      return stats.getLiveBlobs() + stats.getCollectedBlobs();
    }
  }
}
