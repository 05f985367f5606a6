package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** A weak key for an application's object, whose own {@code equals} may take another for it. */
final class WeakIdentity extends WeakReference<Object> {
  private final int hash;

  WeakIdentity(Object object, ReferenceQueue<Object> collected) {
    super(object, collected);
    hash = System.identityHashCode(object);
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public boolean equals(@Nullable Object other) {
    Object object = get();
    return other == this
        || (object != null
            && other instanceof WeakIdentity
            && ((WeakIdentity) other).get() == object);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
