package org.mariadb.jdbc;

import javax.management.MXBean;
import org.jspecify.annotations.NullMarked;

/**
 * What all blobs hold, from {@link NativeBlob#stats()}. With {@code -Dnativeblob.jmx=true} it is
 * also the MXBean {@code dev.nativeblob:type=NativeBlob}.
 *
 * <p>Each value is exact, but other threads may act between the reading of one and the next.
 */
@MXBean
@NullMarked
public interface NativeBlobStats {
  /**
   * Returns how many blobs have been made and not yet freed.
   *
   * @return the count
   */
  long getLiveBlobs();

  /**
   * Returns the native memory that live blobs hold, with their spare capacity and bookkeeping.
   *
   * @return the size in bytes
   */
  long getMemoryBytes();

  /**
   * Returns the freed memory that is kept for the next blobs. It counts towards the budget, and is
   * given up before a blob spills.
   *
   * @return the size in bytes
   */
  long getCachedBytes();

  /**
   * Returns the highest that memory and cache together have been.
   *
   * @return the size in bytes
   */
  long getPeakMemoryBytes();

  /**
   * Returns the budget for memory and cache together: {@code nativeblob.maxMemory}.
   *
   * @return the size in bytes
   */
  long getMaxMemoryBytes();

  /**
   * Returns what live blobs hold in the spill file. A piece that copies share counts once, and
   * freed bytes count while they share a disk block with live ones.
   *
   * @return the size in bytes
   */
  long getDiskBytes();

  /**
   * Returns how many blobs were dropped without {@link NativeBlob#free()}, and so had to be freed
   * after a garbage collection.
   *
   * @return the count
   */
  long getCollectedBlobs();
}
