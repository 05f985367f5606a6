package org.mariadb.jdbc;

import java.lang.System.Logger.Level;
import java.nio.charset.Charset;
import java.sql.Blob;
import java.sql.NClob;
import java.sql.SQLException;
import java.util.Objects;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.core.handover.Handover;
import org.mariadb.jdbc.nativeblob.internal.core.handover.HeapBytes;
import org.mariadb.jdbc.nativeblob.internal.core.loader.Library;
import org.mariadb.jdbc.nativeblob.internal.core.loader.Settings;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Jmx;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Storage;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Sweeper;

/**
 * Starts the native side on first use.
 *
 * <p>No static initializer does this: a failure there would give its reason once, and a bare {@code
 * NoClassDefFoundError} ever after. Here each attempt tries again and says what is wrong.
 */
@NullMarked
final class NativeBlobRuntime {

  private static volatile @Nullable Settings running;

  private NativeBlobRuntime() {}

  /** Returns the settings in force, having loaded and configured the library if need be. */
  static Settings start() throws SQLException {
    Settings settings = running;
    return settings != null ? settings : startOnce();
  }

  static long maxMemory() {
    return Objects.requireNonNull(running).maxMemory;
  }

  private static synchronized Settings startOnce() throws SQLException {
    Settings settings = running;
    if (settings == null) {
      settings = new Settings(System.getProperties());
      Library.load(settings, NativeBlob.class, NativeBlob::nativeVersion);
      String spillDir = settings.spillDir == null ? null : settings.spillDir.toString();
      NativeBlob.nativeConfigure(settings.maxMemory, settings.maxDisk, settings.maxSize, spillDir);
      Sweeper.install(settings, new NativeStorage());
      Handover.install(new Values());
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

  private static final class NativeStorage implements Storage {
    @Override
    public long heldBytes() {
      return NativeBlob.nativeHeldBytes();
    }

    @Override
    public void extendCache(long bytes) {
      NativeBlob.nativeExtendCache(bytes);
    }

    @Override
    public boolean tidy() {
      return NativeBlob.nativeTidy();
    }
  }

  /** Under {@code nativeblob.traceLeaks}, each value gets its handle where it is made. */
  private static final class Values extends Handover {
    @Override
    public Blob blob(HeapBytes bytes) throws SQLException {
      NativeBlob blob = new NativeBlob(bytes, bytes.length);
      if (start().traceLeaks) {
        blob.handle();
      }
      return blob;
    }

    @Override
    public NClob clob(String text, boolean showsText) throws SQLException {
      return traced(new NativeClob(text, text.length(), showsText));
    }

    @Override
    public NClob clob(Undecoded text, int size, boolean showsText) throws SQLException {
      return traced(new NativeClob(text, size, showsText));
    }

    private static NClob traced(NativeClob clob) throws SQLException {
      if (start().traceLeaks) {
        clob.handle();
      }
      return clob;
    }

    @Override
    public NClob clob(Blob bytes, Charset charset, boolean showsText) {
      return new NativeClob(new NativeClob.Encoded((NativeBlob) bytes, charset), 0, showsText);
    }
  }
}
