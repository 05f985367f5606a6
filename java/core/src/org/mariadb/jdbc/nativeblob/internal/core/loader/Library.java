package org.mariadb.jdbc.nativeblob.internal.core.loader;

import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;

/**
 * Loads the native library: the file that {@code nativeblob.library} names, or else the jar's.
 *
 * <p>Neither is a fallback for the other, and {@code java.library.path} is never searched.
 */
public final class Library {
  /** How the library's symbols spell the class. Shading rewrites dots and slashes, but not this. */
  private static final String JNI_CLASS_NAME = "org_mariadb_jdbc_NativeBlob";

  private static final String NAME_A_LIBRARY =
      "set nativeblob.library to a library of NativeBlob "
          + Version.TEXT
          + " that was built for this system";

  private static final String USE_ONE_RELEASE =
      "use the jar and the library of one release, and restart the application";

  /** The library that the native methods are bound to. The JVM has no way to unbind them. */
  private static @Nullable String boundTo;

  private Library() {}

  /**
   * May be called again after a failure.
   *
   * @param owner the class whose name the library's symbols spell
   * @param version the native method that reports the library's version
   * @param fingerprint the one that reports that of its exports
   */
  public static synchronized void load(
      Settings settings, Class<?> owner, LongSupplier version, LongSupplier fingerprint)
      throws SQLException {
    if (boundTo == null) {
      requireOriginalName(owner);
      String source =
          settings.library != null ? loadNamed(settings.library) : loadBundled(settings.tmpdir);
      requireOurSymbols(source, version);
      boundTo = source;
    }
    requireSameVersion(boundTo, version.getAsLong());
    requireSameExports(boundTo, fingerprint);
  }

  /** Takes the fingerprint that was compiled into a caller which has native methods of its own. */
  public static void requireSameRelease(long callersFingerprint) throws SQLException {
    if (callersFingerprint != Version.FINGERPRINT) {
      throw Errors.cannotLoad(
          "the class path has NativeBlob's jars from two releases, and the core of "
              + Version.TEXT
              + " comes first",
          "give all dev.nativeblob artifacts one version",
          null);
    }
  }

  private static String loadNamed(Path file) throws SQLException {
    if (!Files.isRegularFile(file)) {
      throw Errors.cannotLoad(
          "nativeblob.library names " + file + ", which is not a file",
          "correct the path, or remove the setting to use the library in the jar",
          null);
    }
    try {
      link(file);
      return file.toString();
    } catch (UnsatisfiedLinkError e) {
      if (String.valueOf(e.getMessage()).contains("in another classloader")) {
        throw Errors.cannotLoad(
            "another class loader has already loaded " + file,
            "remove nativeblob.library, so that each class loader extracts its own copy, or move"
                + " the jar to a class loader that they share",
            e);
      }
      throw refusedBySystem(file.toString(), e);
    }
  }

  private static String loadBundled(Path tmpdir) throws SQLException {
    URL library = findBundled();
    try (LibraryCopy copy = LibraryCopy.extract(library, tmpdir)) {
      try {
        link(copy.file());
        return library.toString();
      } catch (UnsatisfiedLinkError e) {
        copy.requireExecutable(e);
        throw refusedBySystem(library.toString(), e);
      }
    }
  }

  /** The version in the name keeps another release on the class path from supplying the file. */
  private static URL findBundled() throws SQLException {
    String platform = Platform.current();
    String name = System.mapLibraryName("nativeblob-" + Version.TEXT);
    String resource = "META-INF/native/" + platform + "/" + name;
    URL library = Library.class.getResource("/" + resource);
    if (library == null) {
      throw Errors.cannotLoad(
          "the jar has no library for " + platform + " (" + resource + ")",
          "build the jar with --all or on this platform, which must be a 64-bit one, or "
              + NAME_A_LIBRARY,
          null);
    }
    return library;
  }

  private static void link(Path file) throws SQLException {
    try {
      System.load(file.toString());
    } catch (IllegalCallerException e) {
      Module module = Library.class.getModule();
      String name = module.isNamed() ? module.getName() : "ALL-UNNAMED";
      throw Errors.cannotLoad(
          "the JVM denies native access", "start java with --enable-native-access=" + name, e);
    }
  }

  private static SQLException refusedBySystem(String source, UnsatisfiedLinkError e) {
    return Errors.cannotLoad(
        "the system refuses " + source + " (" + e.getMessage() + ")", NAME_A_LIBRARY, e);
  }

  private static void requireOriginalName(Class<?> owner) throws SQLException {
    String name = owner.getName();
    if (!name.replace('.', '_').equals(JNI_CLASS_NAME)) {
      throw Errors.cannotLoad(
          "the class has been renamed to " + name + ", and JNI finds methods by the class's name",
          "exclude NativeBlob's classes from relocation and obfuscation",
          null);
    }
  }

  private static void requireOurSymbols(String source, LongSupplier version) throws SQLException {
    try {
      var unused = version.getAsLong();
    } catch (UnsatisfiedLinkError e) {
      throw Errors.cannotLoad(source + " is not a NativeBlob library", NAME_A_LIBRARY, e);
    }
  }

  private static void requireSameVersion(String source, long number) throws SQLException {
    if (number != Version.NUMBER) {
      String version = number / 1_000_000 + "." + number / 1_000 % 1_000 + "." + number % 1_000;
      throw Errors.cannotLoad(
          source + " is version " + version + ", but the jar is " + Version.TEXT,
          USE_ONE_RELEASE,
          null);
    }
  }

  /** A native method whose arguments differ from its export's would crash the JVM. */
  private static void requireSameExports(String source, LongSupplier fingerprint)
      throws SQLException {
    try {
      if (fingerprint.getAsLong() == Version.FINGERPRINT) {
        return;
      }
    } catch (UnsatisfiedLinkError hasNone) {
      // Then it differs too.
    }
    throw Errors.cannotLoad(
        source + " was built with other exports than the jar", USE_ONE_RELEASE, null);
  }
}
