package org.mariadb.jdbc;

import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/**
 * Loads the native library: the file that {@code nativeblob.library} names, or else the jar's.
 *
 * <p>Neither is a fallback for the other, and {@code java.library.path} is never searched.
 */
@NullMarked
final class NativeBlobLibrary {
  /** How the library's symbols spell the class. Shading rewrites dots and slashes, but not this. */
  private static final String JNI_CLASS_NAME = "org_mariadb_jdbc_NativeBlob";

  private static final String NAME_A_LIBRARY =
      "set nativeblob.library to a library of NativeBlob "
          + NativeBlobVersion.TEXT
          + " that was built for this system";

  /** The library that the native methods are bound to. The JVM has no way to unbind them. */
  private static @Nullable String boundTo;

  private NativeBlobLibrary() {}

  /** May be called again after a failure. */
  static synchronized void load(NativeBlobSettings settings) throws SQLException {
    if (boundTo == null) {
      requireOriginalClassName();
      String source =
          settings.library != null ? loadNamed(settings.library) : loadBundled(settings.tmpdir);
      requireOurSymbols(source);
      boundTo = source;
    }
    requireSameVersion(boundTo);
  }

  /** The one form of every loading error: what is wrong, then what to do. */
  static SQLException failure(String problem, String remedy, @Nullable Throwable cause) {
    String message = "Cannot load NativeBlob's native library: " + problem + ". To fix this, ";
    return NativeBlobErrors.of(NativeBlobErrors.CANNOT_START, message + remedy, cause);
  }

  private static String loadNamed(Path file) throws SQLException {
    if (!Files.isRegularFile(file)) {
      throw failure(
          "nativeblob.library names " + file + ", which is not a file",
          "correct the path, or remove the setting to use the library in the jar",
          null);
    }
    try {
      link(file);
      return file.toString();
    } catch (UnsatisfiedLinkError e) {
      if (String.valueOf(e.getMessage()).contains("in another classloader")) {
        throw failure(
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
    try (NativeBlobLibraryCopy copy = NativeBlobLibraryCopy.extract(library, tmpdir)) {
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
    String platform = NativeBlobPlatform.current();
    String name = System.mapLibraryName("nativeblob-" + NativeBlobVersion.TEXT);
    String resource = "META-INF/native/" + platform + "/" + name;
    URL library = NativeBlob.class.getResource("/" + resource);
    if (library == null) {
      throw failure(
          "the jar has no library for " + platform + " (" + resource + ")",
          "build the jar on this platform, which must be a 64-bit one, or " + NAME_A_LIBRARY,
          null);
    }
    return library;
  }

  private static void link(Path file) throws SQLException {
    try {
      System.load(file.toString());
    } catch (IllegalCallerException e) {
      Module module = NativeBlob.class.getModule();
      String name = module.isNamed() ? module.getName() : "ALL-UNNAMED";
      throw failure(
          "the JVM denies native access", "start java with --enable-native-access=" + name, e);
    }
  }

  private static SQLException refusedBySystem(String source, UnsatisfiedLinkError e) {
    return failure("the system refuses " + source + " (" + e.getMessage() + ")", NAME_A_LIBRARY, e);
  }

  private static void requireOriginalClassName() throws SQLException {
    String name = NativeBlob.class.getName();
    if (!name.replace('.', '_').equals(JNI_CLASS_NAME)) {
      throw failure(
          "the class has been renamed to " + name + ", and JNI finds methods by the class's name",
          "exclude NativeBlob's classes from relocation and obfuscation",
          null);
    }
  }

  private static void requireOurSymbols(String source) throws SQLException {
    try {
      NativeBlob.nativeVersion();
    } catch (UnsatisfiedLinkError e) {
      throw failure(source + " is not a NativeBlob library", NAME_A_LIBRARY, e);
    }
  }

  private static void requireSameVersion(String source) throws SQLException {
    long number = NativeBlob.nativeVersion();
    if (number != NativeBlobVersion.NUMBER) {
      String version = number / 1_000_000 + "." + number / 1_000 % 1_000 + "." + number % 1_000;
      throw failure(
          source + " is version " + version + ", but the jar is " + NativeBlobVersion.TEXT,
          "use the jar and the library of one release, and restart the application",
          null);
    }
  }
}
