package org.mariadb.jdbc;

import java.lang.System.Logger.Level;
import java.nio.charset.Charset;
import java.sql.Blob;
import java.sql.NClob;
import java.sql.SQLException;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.access.PrivateAccess;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.core.loader.Library;
import org.mariadb.jdbc.nativeblob.internal.core.loader.Settings;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Jmx;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Sweeper;
import org.mariadb.jdbc.nativeblob.internal.core.stream.Value;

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

  private static synchronized Settings startOnce() throws SQLException {
    Settings settings = running;
    if (settings == null) {
      settings = new Settings(System.getProperties());
      Library.load(
          settings, NativeBlob.class, NativeBlob::nativeVersion, NativeBlob::nativeFingerprint);
      String spillDir = settings.spillDir == null ? null : settings.spillDir.toString();
      NativeBlob.nativeConfigure(settings.maxMemory, settings.maxDisk, settings.maxSize, spillDir);
      Sweeper.install(settings);
      PrivateAccess.install(new Access());
      running = settings;
      Settings.warnOfUnknownNames(System.getProperties());
      settings.warnIfSpillsStayInMemory();
      if (settings.jmx) {
        publishStats(settings);
      }
    }
    return settings;
  }

  private static void publishStats(Settings settings) {
    try {
      Jmx.publish(NativeBlobStats.class, () -> new NativeBlobSnapshot(settings.maxMemory));
    } catch (NoClassDefFoundError e) {
      Errors.logger().log(Level.WARNING, "nativeblob.jmx needs the module java.management", e);
    }
  }

  private static final class Access extends PrivateAccess {
    @Override
    public long handleOf(Blob blob) throws SQLException {
      return ((NativeBlob) blob).handle();
    }

    @Override
    public Value valueOf(Object lob) {
      return ((NativeBlobOrClob) lob).new AnyStore();
    }

    @Override
    public NClob clob(String text, boolean showsText) throws SQLException {
      return new NativeClob(NativeClob.create(text), showsText);
    }

    @Override
    public NClob clob(byte[] utf8, int offset, int length, boolean showsText) throws SQLException {
      return new NativeClob(NativeClob.decode(utf8, offset, length), showsText);
    }

    @Override
    public NClob clob(Blob bytes, Charset charset, boolean showsText) throws SQLException {
      return new NativeClob(NativeClob.decode((NativeBlob) bytes, charset), showsText);
    }
  }
}
