package org.mariadb.jdbc.nativeblob.internal.core.loader;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.System.Logger.Level;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;

/**
 * What a copy of the library needs on Windows, where a new file is as open to other users as its
 * folder is, and a loaded one cannot be deleted.
 */
final class WindowsFiles {
  private static final Pattern NAME_OF_A_COPY = Pattern.compile("\\d+-nativeblob\\.dll");

  private WindowsFiles() {}

  /**
   * Keeps everybody from writing, renaming or deleting the file until the result is closed, and
   * only then checks its content. So what was checked is what will be loaded.
   */
  static Closeable seal(Path file, byte[] content) throws IOException {
    InputStream seal = openAgainstChanges(file);
    try {
      if (!Arrays.equals(content, seal.readNBytes(content.length + 1))) {
        throw new FileSystemException(file.toString(), null, "Another process changed the copy");
      }
      return seal;
    } catch (IOException | RuntimeException | Error e) {
      seal.close();
      throw e;
    }
  }

  /** Deletes the copies of ended JVMs. Windows itself protects those that are loaded or sealed. */
  static void deleteUnusedCopies(Path folder) {
    try (DirectoryStream<Path> copies = Files.newDirectoryStream(folder, WindowsFiles::isCopy)) {
      copies.forEach(copy -> copy.toFile().delete());
    } catch (IOException | DirectoryIteratorException e) {
      Errors.logger().log(Level.DEBUG, "Cannot list " + folder, e);
    }
  }

  private static boolean isCopy(Path file) {
    return NAME_OF_A_COPY.matcher(file.getFileName().toString()).matches();
  }

  private static InputStream openAgainstChanges(Path file) throws IOException {
    try {
      return Files.newInputStream(
          file, NOFOLLOW_LINKS, jdkOption("NOSHARE_WRITE"), jdkOption("NOSHARE_DELETE"));
    } catch (ReflectiveOperationException moduleIsLeftOut) {
      // The stream bars renaming and deleting, and its lock bars writing, unless through a mapping.
      FileInputStream stream = new FileInputStream(file.toFile());
      try {
        if (stream.getChannel().tryLock(0, Long.MAX_VALUE, true) == null) {
          throw new FileSystemException(file.toString(), null, "Another process locked the copy");
        }
        return stream;
      } catch (IOException e) {
        stream.close();
        throw e;
      }
    }
  }

  /** By reflection, since a runtime need not have the module {@code jdk.unsupported}. */
  private static OpenOption jdkOption(String name) throws ReflectiveOperationException {
    Class<?> options = Class.forName("com.sun.nio.file.ExtendedOpenOption");
    return (OpenOption) options.getField(name).get(null);
  }
}
