package org.mariadb.jdbc.nativeblob.internal.jdbc.value;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;

/**
 * The values to free when a transaction ends. They are held weakly, so that a long transaction does
 * not keep alive what the application has dropped. Thread-safe, as {@code abort} requires.
 */
public final class Lifetime {
  /** Adopts nothing: values live until they are freed or collected. */
  public static final Lifetime INDEPENDENT = new Lifetime();

  private final Set<Entry<?>> entries = ConcurrentHashMap.newKeySet();
  private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

  public NativeBlob adopt(NativeBlob blob) {
    return adopt(blob, NativeBlob::free);
  }

  public NativeClob adopt(NativeClob clob) {
    return adopt(clob, NativeClob::free);
  }

  /** Returns {@code value}. {@code release} must not refer to it, or it is never collected. */
  public <T> T adopt(T value, Consumer<T> release) {
    if (endsWithTransaction()) {
      for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
        entries.remove(gone);
      }
      entries.add(new Entry<>(value, release, collected));
    }
    return value;
  }

  public boolean endsWithTransaction() {
    return !equals(INDEPENDENT);
  }

  public void transactionEnded() {
    for (Iterator<Entry<?>> each = entries.iterator(); each.hasNext(); ) {
      Entry<?> entry = each.next();
      each.remove();
      entry.release();
    }
  }

  private static final class Entry<T> extends WeakReference<T> {
    private final Consumer<T> release;

    Entry(T value, Consumer<T> release, ReferenceQueue<Object> queue) {
      super(value, queue);
      this.release = release;
    }

    void release() {
      T value = get();
      if (value != null) {
        release.accept(value);
      }
    }
  }
}
