package org.mariadb.jdbc;

import java.util.Locale;
import org.jspecify.annotations.NullMarked;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Cleanup;

/** The counters as they were when this was made. The native side must be running. */
@NullMarked
final class NativeBlobSnapshot implements NativeBlobStats {
  private final long liveBlobs = NativeBlob.nativeLiveBlobs();
  private final long memoryBytes = NativeBlob.nativeMemoryBytes();
  private final long cachedBytes = NativeBlob.nativeCachedBytes();
  private final long peakMemoryBytes = NativeBlob.nativePeakBytes();
  private final long maxMemoryBytes;
  private final long diskBytes = NativeBlob.nativeDiskBytes();
  private final long collectedBlobs = Cleanup.collectedBlobs();

  NativeBlobSnapshot(long maxMemoryBytes) {
    this.maxMemoryBytes = maxMemoryBytes;
  }

  @Override
  public long getLiveBlobs() {
    return liveBlobs;
  }

  @Override
  public long getMemoryBytes() {
    return memoryBytes;
  }

  @Override
  public long getCachedBytes() {
    return cachedBytes;
  }

  @Override
  public long getPeakMemoryBytes() {
    return peakMemoryBytes;
  }

  @Override
  public long getMaxMemoryBytes() {
    return maxMemoryBytes;
  }

  @Override
  public long getDiskBytes() {
    return diskBytes;
  }

  @Override
  public long getCollectedBlobs() {
    return collectedBlobs;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "NativeBlobStats[liveBlobs=%d, memoryBytes=%d, cachedBytes=%d, peakMemoryBytes=%d,"
            + " maxMemoryBytes=%d, diskBytes=%d, collectedBlobs=%d]",
        liveBlobs,
        memoryBytes,
        cachedBytes,
        peakMemoryBytes,
        maxMemoryBytes,
        diskBytes,
        collectedBlobs);
  }
}
