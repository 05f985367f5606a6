package org.mariadb.jdbc.nativeblob.internal.core.error;

import java.sql.SQLException;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Replaces an exception that says too much with one of its kind that has no cause. */
public final class Redactor {
  private final UnaryOperator<String> edit;

  /** {@code edit} takes out of a message what must not be seen. */
  public Redactor(UnaryOperator<String> edit) {
    this.edit = edit;
  }

  /** Keeps the standard class, which frameworks translate by. */
  public SQLException redact(SQLException e) {
    if (!saysTooMuch(e)) {
      return e;
    }
    Class<?> kind = e.getClass();
    while (!kind.getPackageName().equals("java.sql")) {
      kind = kind.getSuperclass();
    }
    try {
      return (SQLException)
          kind.getConstructor(String.class, String.class, int.class)
              .newInstance(safeMessage(e), e.getSQLState(), e.getErrorCode());
    } catch (ReflectiveOperationException noSuchConstructor) {
      return new SQLException(safeMessage(e), e.getSQLState(), e.getErrorCode());
    }
  }

  /** An unchecked exception that quotes a value has failed to parse it. */
  public RuntimeException redact(RuntimeException e) {
    if (!saysTooMuch(e)) {
      return e;
    }
    return e instanceof NumberFormatException
        ? new NumberFormatException(safeMessage(e))
        : new IllegalArgumentException(safeMessage(e));
  }

  private boolean saysTooMuch(@Nullable Throwable e) {
    return e != null
        && (!safeMessage(e).equals(String.valueOf(e.getMessage())) || saysTooMuch(e.getCause()));
  }

  private String safeMessage(Throwable e) {
    return edit.apply(String.valueOf(e.getMessage()));
  }
}
