package org.mariadb.jdbc.nativeblob.internal.core.memory;

import java.lang.StackWalker.StackFrame;
import java.lang.System.Logger.Level;
import java.sql.Wrapper;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;

/** Where a blob was made, kept under {@code nativeblob.traceLeaks} in case it is never freed. */
final class Origin {
  private static final StackWalker STACK =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
  private static final Set<String> reportedPlaces = ConcurrentHashMap.newKeySet();

  private final String place;
  private final Throwable trace = new Throwable("The blob was made here");

  private Origin(String place) {
    this.place = place;
  }

  static Origin here() {
    return new Origin(
        STACK.walk(
            frames ->
                frames
                    .filter(frame -> !isPlumbing(frame))
                    .map(StackFrame::toString)
                    .findFirst()
                    .orElse("an unknown place")));
  }

  void reportLeak() {
    if (reportedPlaces.add(place)) {
      String message =
          "A NativeBlob made at " + place + " was never freed. Call free() or close() on it";
      // A handler may wait for a lock whose holder waits for the sweeper.
      Threads.start(
          "NativeBlob leak report", () -> Errors.logger().log(Level.WARNING, message, trace));
    }
  }

  /** Frames that all callers share, such as a pool's result set, would hide all leaks but one. */
  private static boolean isPlumbing(StackFrame frame) {
    String name = frame.getClassName();
    return name.startsWith("org.mariadb.jdbc.NativeBlob")
        || name.startsWith("org.mariadb.jdbc.NativeClob")
        || name.startsWith("org.mariadb.jdbc.nativeblob.")
        || name.startsWith("java.")
        || Wrapper.class.isAssignableFrom(frame.getDeclaringClass());
  }
}
