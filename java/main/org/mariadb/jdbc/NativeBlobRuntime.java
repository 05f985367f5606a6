package org.mariadb.jdbc;

import java.lang.System.Logger.Level;
import java.sql.SQLException;
import java.util.Objects;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.core.loader.Library;
import org.mariadb.jdbc.nativeblob.internal.core.loader.Settings;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Cache;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Cleanup;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Handles;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Jmx;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Reclaimer;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Sweeper;

/**
 * Starts the native side on first use.
 *
 * <p>No static initializer does this: a failure there would give its reason once, and a bare {@code
 * NoClassDefFoundError} ever after. Here each attempt tries again and says what is wrong.
 */
@NullMarked
final class NativeBlobRuntime {
  private static volatile @Nullable Sweeper sweeper;
  private static volatile @Nullable Reclaimer reclaimer;
  private static volatile @Nullable Settings running;

  private NativeBlobRuntime() {}

  /** Returns the settings in force, having loaded and configured the library if need be. */
  static Settings start() throws SQLException {
    Settings settings = running;
    return settings != null ? settings : startOnce();
  }

  /** Sees to it that a handle is freed once its owner is unreachable. */
  static Cleanup register(Object owner, Handles table, long handle) {
    return Objects.requireNonNull(sweeper).register(owner, table, handle);
  }

  /** Called by native code when room runs out; see {@link Reclaimer#reclaim}. */
  static boolean reclaim(boolean lastResort) {
    return Objects.requireNonNull(reclaimer).reclaim(lastResort);
  }

  static long maxMemory() {
    return Objects.requireNonNull(running).maxMemory;
  }

  private static long heldBytes() {
    return NativeBlob.nativeMemoryBytes() + NativeBlob.nativeDiskBytes();
  }

  private static synchronized Settings startOnce() throws SQLException {
    Settings settings = running;
    if (settings == null) {
      settings = new Settings(System.getProperties());
      Library.load(settings, NativeBlob.class, NativeBlob::nativeVersion);
      String spillDir = settings.spillDir == null ? null : settings.spillDir.toString();
      NativeBlob.nativeConfigure(settings.maxMemory, settings.maxSize, spillDir);
      Sweeper newSweeper = new Sweeper(settings.traceLeaks, new NativeCache());
      reclaimer = new Reclaimer(settings.maxMemory, NativeBlobRuntime::heldBytes, newSweeper);
      sweeper = newSweeper;
      running = settings;
      Settings.warnOfUnknownNames(System.getProperties());
      settings.warnIfSpillsStayInMemory();
      if (settings.jmx) {
        publishStats();
      }
    }
    return settings;
  }

  private static void publishStats() {
    try {
      Jmx.publish(NativeBlobStats.class, NativeBlobSnapshot::new);
    } catch (NoClassDefFoundError e) {
      Errors.logger().log(Level.WARNING, "nativeblob.jmx needs the module java.management", e);
    }
  }

  private static final class NativeCache implements Cache {
    @Override
    public void extend(long bytes) {
      NativeBlob.nativeExtendCache(bytes);
    }

    @Override
    public boolean expire() {
      return NativeBlob.nativeExpireCache();
    }
  }
}
