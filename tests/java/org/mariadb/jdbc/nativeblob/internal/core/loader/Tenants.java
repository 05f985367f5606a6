package org.mariadb.jdbc.nativeblob.internal.core.loader;

import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.function.Supplier;
import org.mariadb.jdbc.NativeBlob;

/** Applications for {@link AppServer} to deploy. */
public final class Tenants {
  private static NativeBlob kept;

  private Tenants() {}

  public static final class KeepsABlob implements Supplier<String> {
    @Override
    public String get() {
      kept = new NativeBlob(new byte[100]);
      return "live blobs: " + NativeBlob.stats().getLiveBlobs();
    }
  }

  public static final class FreesItsBlob implements Supplier<String> {
    @Override
    public String get() {
      kept.free();
      return "live blobs: " + NativeBlob.stats().getLiveBlobs();
    }
  }

  public static final class RegistersTheDriver implements Supplier<String> {
    @Override
    public String get() {
      return "drivers: " + DriverManager.drivers().count();
    }
  }

  /** The clean-up that docs/install.md gives. */
  public static final class DeregistersTheDriver implements Supplier<String> {
    @Override
    public String get() {
      try {
        DriverManager.deregisterDriver(DriverManager.getDriver("jdbc:nativeblob:"));
      } catch (SQLException e) {
        throw new AssertionError(e);
      }
      return "drivers: " + DriverManager.drivers().count();
    }
  }

  /** Under a small budget this also asks for a collection, and spills. */
  public static final class ForgetsBlobs implements Supplier<String> {
    @Override
    public String get() {
      NativeBlob[] blobs = {new NativeBlob(new byte[1000]), new NativeBlob(new byte[4 << 20])};
      boolean spilled = NativeBlob.stats().getDiskBytes() > 0;
      return "forgot " + blobs[0] + " and " + blobs[1] + (spilled ? ", spilled" : "");
    }
  }
}
