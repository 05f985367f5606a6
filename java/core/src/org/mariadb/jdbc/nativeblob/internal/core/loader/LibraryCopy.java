package org.mariadb.jdbc.nativeblob.internal.core.loader;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.System.Logger.Level;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;

/**
 * The jar's library as a file, for as long as it takes to load it.
 *
 * <p>Each copy has a random name and nobody else can change it, so JVMs and class loaders share
 * nothing, wait for nothing, and never trust a file that was there before them.
 */
final class LibraryCopy implements AutoCloseable {
  private static final String CHOOSE_A_FOLDER =
      "set nativeblob.tmpdir to a folder that exists, is writable and is not mounted noexec, or"
          + " install the library and set nativeblob.library to it";

  private static final boolean ON_WINDOWS = File.separatorChar == '\\';

  /** On Windows, a JVM that starts at the same moment may delete a copy that is not yet sealed. */
  private static final int ATTEMPTS = ON_WINDOWS ? 16 : 1;

  private final Path file;
  private @Nullable Closeable seal;

  private LibraryCopy(Path file) {
    this.file = file;
  }

  static LibraryCopy extract(URL library, Path folder) throws SQLException {
    byte[] content = read(library);
    if (ON_WINDOWS) {
      WindowsFiles.deleteUnusedCopies(folder);
    }
    String suffix = "-" + System.mapLibraryName("nativeblob");
    for (int attempt = 1; ; attempt++) {
      try {
        LibraryCopy copy = new LibraryCopy(Files.createTempFile(folder, "", suffix));
        copy.fill(content);
        return copy;
      } catch (IOException e) {
        if (attempt == ATTEMPTS) {
          String problem = "it cannot be extracted to " + folder + " (" + reason(e) + ")";
          throw Errors.cannotLoad(problem, CHOOSE_A_FOLDER, e);
        }
      }
    }
  }

  Path file() {
    return file;
  }

  /** Blames a failed load on a noexec mount, which each C library words in its own obscure way. */
  void requireExecutable(UnsatisfiedLinkError loadFailure) throws SQLException {
    if (!ON_WINDOWS && file.toFile().setExecutable(true) && !Files.isExecutable(file)) {
      String problem = file.getParent() + " is mounted noexec";
      throw Errors.cannotLoad(problem, CHOOSE_A_FOLDER, loadFailure);
    }
  }

  /** A loaded library lives on without its file. Windows keeps it, for a later start to delete. */
  @Override
  public void close() {
    try {
      if (seal != null) {
        seal.close();
      }
      Files.deleteIfExists(file);
    } catch (IOException e) {
      Errors.logger().log(Level.DEBUG, "Cannot delete " + file, e);
    }
  }

  private void fill(byte[] content) throws IOException {
    try {
      // Written in place: replacing the file would lose its owner-only permissions.
      try (OutputStream out = Files.newOutputStream(file, WRITE, NOFOLLOW_LINKS)) {
        out.write(content);
      }
      if (ON_WINDOWS) {
        seal = WindowsFiles.seal(file, content);
      }
    } catch (IOException | RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  private static byte[] read(URL library) throws SQLException {
    try {
      URLConnection connection = library.openConnection();
      // A cached jar would stay open for ever, or be closed by another class loader in mid-read.
      connection.setUseCaches(false);
      try (InputStream in = connection.getInputStream()) {
        return in.readAllBytes();
      }
    } catch (IOException e) {
      String problem = library + " cannot be read (" + reason(e) + ")";
      throw Errors.cannotLoad(problem, "replace the jar, if it is damaged", e);
    }
  }

  /** For the commonest failures, the JDK's message is no more than a path. */
  private static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "No such file or directory";
    }
    if (e instanceof AccessDeniedException) {
      return "Permission denied";
    }
    String reason =
        e instanceof FileSystemException ? ((FileSystemException) e).getReason() : e.getMessage();
    return reason != null ? reason : e.toString();
  }
}
