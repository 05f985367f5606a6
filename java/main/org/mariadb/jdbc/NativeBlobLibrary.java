package org.mariadb.jdbc;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.jspecify.annotations.NullMarked;

/** Loads the native library: the file that {@code nativeblob.library} names, or else the jar's. */
@NullMarked
final class NativeBlobLibrary {
  private NativeBlobLibrary() {}

  static void load(NativeBlobSettings settings) throws SQLException {
    try {
      if (settings.library != null) {
        System.load(settings.library.toString());
      } else {
        loadFromJar(settings.tmpdir);
      }
    } catch (IOException | UnsatisfiedLinkError e) {
      String message = "Cannot load NativeBlob's native library: " + e;
      throw NativeBlobErrors.of(NativeBlobErrors.CANNOT_START, message, e);
    }
  }

  private static void loadFromJar(Path tmpdir) throws IOException {
    String name = System.mapLibraryName("nativeblob");
    Path copy = Files.createTempFile(tmpdir, "", "-" + name);
    try {
      try (InputStream in = NativeBlob.class.getResourceAsStream("/META-INF/native/" + name);
          OutputStream out = Files.newOutputStream(copy)) {
        if (in == null) {
          throw new IOException("The jar has no " + name);
        }
        in.transferTo(out);
      }
      System.load(copy.toString());
    } finally {
      Files.delete(copy);
    }
  }
}
