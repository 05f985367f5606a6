package org.mariadb.jdbc.nativeblob.internal.core.stream;

import java.sql.SQLException;
import java.util.AbstractCollection;
import java.util.Iterator;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;

/**
 * Stops libraries that copy fields from making an empty value, or a second owner of a handle.
 *
 * <p>A value keeps {@link #INSTANCE} in one field and itself in another, and checks both before
 * each use of its handle. Neither is transient; an empty {@code serialPersistentFields} hides them
 * from Java's own serialization.
 *
 * <ul>
 *   <li>A serializer takes the guard for a collection, and is refused when it looks inside.
 *   <li>A deep copy has a guard of its own, or none.
 *   <li>A shallow copy refers to the original, and not to itself.
 * </ul>
 */
public final class CopyGuard extends AbstractCollection<Object> {
  public static final Object INSTANCE = new CopyGuard();

  private static final String REASON =
      "The content of a NativeBlob or NativeClob is not in its fields, so it cannot be copied field"
          + " by field. Use copyOf, Java serialization, or an adapter that reads its stream";

  private CopyGuard() {}

  /** Refuses a copy as if it had been freed. */
  public static SQLException refusal() {
    return Errors.of(SqlStates.FREED, "This copy is unusable. " + REASON, null);
  }

  @Override
  public Iterator<Object> iterator() {
    throw new UnsupportedOperationException(REASON);
  }

  @Override
  public int size() {
    throw new UnsupportedOperationException(REASON);
  }

  /** Debuggers and loggers may look. */
  @Override
  public String toString() {
    return "(in native storage)";
  }
}
