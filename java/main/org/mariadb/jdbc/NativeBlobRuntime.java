package org.mariadb.jdbc;

import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/**
 * Starts the native side on first use.
 *
 * <p>No static initializer does this: a failure there would give its reason once, and a bare {@code
 * NoClassDefFoundError} ever after. Here each attempt tries again and says what is wrong.
 */
@NullMarked
final class NativeBlobRuntime {
  /** Loaded up front: they are needed when no file descriptor may be left to load them with. */
  @SuppressWarnings("unused")
  private static final List<Class<?>> NEEDED_IN_A_SHORTAGE =
      List.of(NativeBlobErrors.class, NativeBlobReclaimer.class, NativeBlobPacing.class);

  private static volatile @Nullable NativeBlobSettings running;

  private NativeBlobRuntime() {}

  /** Returns the settings in force, having loaded and configured the library if need be. */
  static NativeBlobSettings start() throws SQLException {
    NativeBlobSettings settings = running;
    return settings != null ? settings : startOnce();
  }

  static boolean tracesLeaks() {
    return Objects.requireNonNull(running).traceLeaks;
  }

  static long maxMemory() {
    return Objects.requireNonNull(running).maxMemory;
  }

  static System.Logger logger() {
    return System.getLogger(NativeBlob.class.getName());
  }

  private static synchronized NativeBlobSettings startOnce() throws SQLException {
    NativeBlobSettings settings = running;
    if (settings == null) {
      settings = new NativeBlobSettings(System.getProperties());
      NativeBlobLibrary.load(settings);
      String spillDir = settings.spillDir == null ? null : settings.spillDir.toString();
      NativeBlob.nativeConfigure(settings.maxMemory, settings.maxSize, spillDir);
      running = settings;
      NativeBlobSettings.warnOfUnknownNames(System.getProperties());
      if (settings.jmx) {
        NativeBlobJmx.publish();
      }
    }
    return settings;
  }
}
