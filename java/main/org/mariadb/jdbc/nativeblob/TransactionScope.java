package org.mariadb.jdbc.nativeblob;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.sql.Blob;
import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.mariadb.jdbc.NativeBlob;

/**
 * The blobs to free when a transaction ends. They are held weakly, so that a long transaction does
 * not keep alive what the application has dropped. Thread-safe, as {@code abort} requires.
 */
final class TransactionScope {
  private final Set<Reference<? extends Blob>> blobs = ConcurrentHashMap.newKeySet();
  private final ReferenceQueue<Blob> collected = new ReferenceQueue<>();

  void add(Blob blob) {
    for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
      blobs.remove(gone);
    }
    blobs.add(new WeakReference<>(blob, collected));
  }

  void freeAll() {
    for (Iterator<Reference<? extends Blob>> each = blobs.iterator(); each.hasNext(); ) {
      Blob blob = each.next().get();
      each.remove();
      if (blob instanceof NativeBlob) {
        ((NativeBlob) blob).free();
      } else if (blob instanceof LazyBlob) {
        ((LazyBlob) blob).expire();
      }
    }
  }
}
