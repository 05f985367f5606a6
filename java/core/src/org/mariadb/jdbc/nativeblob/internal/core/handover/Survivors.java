package org.mariadb.jdbc.nativeblob.internal.core.handover;

import java.lang.ref.WeakReference;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Moves values off the heap once they have outlived a garbage collection, so that a program may
 * keep as many as the native budget and the disk hold.
 */
public final class Survivors<T> {
  /** Less content than this takes about the heap that its handle's bookkeeping would. */
  private static final int TRIFLE = 256;

  /** Moves one value to native storage. */
  public interface Mover<T> {
    void move(T value) throws SQLException;
  }

  private final Mover<T> mover;

  /**
   * A collection may promote the canary and not clear it. So many bytes prove that there was one.
   */
  private final long maxBytes = Runtime.getRuntime().maxMemory() / 3 * 2;

  // Guarded by this.
  private long watchedBytes;
  private List<WeakReference<T>> watched = new ArrayList<>();
  private WeakReference<Object> canary = new WeakReference<>(null);

  public Survivors(Mover<T> mover) {
    this.mover = mover;
  }

  /** The thread that adds to the heap does the moving, so it cannot get ahead of that. */
  public void watch(T value, int size) {
    if (size < TRIFLE) {
      return;
    }
    List<WeakReference<T>> collected = List.of();
    synchronized (this) {
      if (canary.get() == null || watchedBytes > maxBytes) {
        collected = watched;
        watched = new ArrayList<>();
        watchedBytes = 0;
        canary = new WeakReference<>(new Object());
      }
      watchedBytes += size;
      watched.add(new WeakReference<>(value));
    }
    for (WeakReference<T> reference : collected) {
      move(reference.get());
    }
  }

  private void move(@Nullable T survivor) {
    try {
      if (survivor != null) {
        mover.move(survivor);
      }
    } catch (SQLException freedOrNoRoom) {
      // It is as usable as it was.
    }
  }
}
