package org.mariadb.jdbc.nativeblob.internal.core.memory;

import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/** Frees a value at the end of a {@code try} block, unless the block got as far as keeping it. */
@NullUnmarked // On JDK 17, NullAway cannot follow a type variable that may be null.
public final class Pending implements AutoCloseable {
  private @Nullable AutoCloseable held;

  /** Returns {@code value}, whose {@code close} must free it and not fail. */
  public <T extends @Nullable AutoCloseable> T hold(T value) {
    held = value;
    return value;
  }

  /** Returns {@code result}, and leaves the value alive. */
  public <T extends @Nullable Object> T keep(T result) {
    held = null;
    return result;
  }

  @Override
  public void close() {
    try {
      if (held != null) {
        held.close();
      }
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }
}
