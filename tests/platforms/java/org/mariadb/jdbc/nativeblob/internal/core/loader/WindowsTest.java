package org.mariadb.jdbc.nativeblob.internal.core.loader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.filesIn;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.pathOf;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.ChildJvm;

/** The files that a JVM makes on Windows: copies of the library, and the spill file. */
class WindowsTest {
  private static final byte[] CONTENT = {1, 2, 3};

  private final List<Process> started = new ArrayList<>();

  /** Under Wine, a JVM holds its files for a moment after it has ended. The script cleans up. */
  @TempDir(cleanup = CleanupMode.NEVER)
  Path tmpdir;

  @AfterEach
  void stopChildren() throws InterruptedException {
    for (Process jvm : started) {
      jvm.destroyForcibly().waitFor();
    }
  }

  @Test
  void anyNumberOfStartsLeavesOneCopyAndOtherFilesAlone() throws Exception {
    Path other = Files.write(tmpdir.resolve("my-nativeblob.dll"), CONTENT);
    for (int start = 0; start < 3; start++) {
      assertWorks(app(App.class));
      assertEquals(2, filesIn(tmpdir).size());
    }
    assertArrayEquals(CONTENT, Files.readAllBytes(other));
  }

  @Test
  void failedLoadsDoNotAddUp(@TempDir Path classes) throws Exception {
    Path library = classes.resolve(Launches.libraryEntry(Platform.current()));
    Files.createDirectories(library.getParent());
    Files.write(library, CONTENT);
    ChildJvm app = app(App.class).classPath(pathOf(classes, Launches.JAR, Launches.TEST_CLASSES));
    for (int start = 0; start < 2; start++) {
      Launches.assertRefusal(linesOf(app).get(1), "the system refuses", "built for this system");
      assertTrue(filesIn(tmpdir).size() <= 1, filesIn(tmpdir).toString());
    }
  }

  @Test
  void jvmsStartingAtOnceKeepTheirCopiesUntilTheyAreKilled() throws Exception {
    Launches.loadAtOnce(4, app(App.OnSignal.class), started);
    assertWorks(app(App.class));
    assertEquals(5, filesIn(tmpdir).size());
    stopChildren();
    assertWorks(app(App.class));
    assertEquals(1, filesIn(tmpdir).size());
  }

  @Test
  void worksWithOnlyTheModulesThatItNeeds() throws Exception {
    assertWorks(app(App.class).flags("--limit-modules=java.sql,java.management"));
  }

  @Test
  void worksInAFolderWithSpacesAndAccents() throws Exception {
    Path awkward = Files.createDirectory(tmpdir.resolve("café à 100%"));
    assertWorks(app(App.class).flags("-Djava.io.tmpdir=" + awkward, "-Dnativeblob.maxMemory=0"));
  }

  @Test
  void aCopyCannotBeChangedOrSweptAwayBeforeItIsLoaded(@TempDir Path source) throws Exception {
    Path library = Files.write(source.resolve("library"), CONTENT);
    try (LibraryCopy copy = LibraryCopy.extract(library.toUri().toURL(), tmpdir)) {
      Path file = copy.file();
      assertThrows(IOException.class, () -> Files.write(file, new byte[3], WRITE));
      assertThrows(IOException.class, () -> Files.move(file, tmpdir.resolve("moved")));
      WindowsFiles.deleteUnusedCopies(tmpdir);
      assertArrayEquals(CONTENT, Files.readAllBytes(file));
    }
    assertEquals(List.of(), filesIn(tmpdir));
  }

  @Test
  void aCopyThatWasChangedOrStillCanBeIsNotSealed() throws Exception {
    Path file = tmpdir.resolve("copy");
    for (byte[] changed : new byte[][] {{1, 2}, {1, 2, 4}, {1, 2, 3, 4}}) {
      Files.write(file, changed);
      assertThrows(IOException.class, () -> WindowsFiles.seal(file, CONTENT));
    }
    try (OutputStream stillOpen = Files.newOutputStream(file)) {
      stillOpen.write(CONTENT);
      assertThrows(IOException.class, () -> WindowsFiles.seal(file, CONTENT));
    }
    WindowsFiles.seal(file, CONTENT).close();
  }

  @Test
  void theSpillFileNeedNotBeSparse(@TempDir Path spillDir) throws Exception {
    ChildJvm app =
        app(Spills.class).flags("-Dnativeblob.maxMemory=0", "-Dnativeblob.spillDir=" + spillDir);
    long fileSize = Long.parseLong(linesOf(app).get(0));
    assertTrue(fileSize >= Spills.BYTES && fileSize <= 2 * Spills.BYTES, fileSize + " bytes");
    assertEquals(List.of(), filesIn(spillDir));
  }

  private ChildJvm app(Class<?> mainClass) {
    String classPath = pathOf(Launches.JAR, Launches.locationOf(mainClass));
    // The JDK's own code for Windows fails the JNI checks.
    return ChildJvm.of(mainClass)
        .classPath(classPath)
        .flags("-XX:-CheckJNICalls", "-Djava.io.tmpdir=" + tmpdir);
  }

  private static void assertWorks(ChildJvm app) throws Exception {
    assertEquals(List.of(App.WORKS, App.WORKS), linesOf(app));
  }

  /** Reads from a pipe, since the log file of {@link ChildJvm#run()} could not be deleted yet. */
  private static List<String> linesOf(ChildJvm app) throws Exception {
    Process jvm = app.builder().start();
    List<String> lines = jvm.inputReader(UTF_8).lines().toList();
    assertEquals(0, jvm.waitFor(), lines::toString);
    return lines;
  }

  /** Spills many small blobs and a few large ones, and prints the length of the spill file. */
  static final class Spills {
    private static final int SMALL = 100;
    private static final int LARGE = 3_000_000;
    static final long BYTES = 10_000 * SMALL + 2 * LARGE;

    public static void main(String[] arguments) throws IOException {
      List<NativeBlob> blobs = new ArrayList<>();
      for (int i = 0; i < 10_002; i++) {
        blobs.add(new NativeBlob(new byte[i % 5_001 == 0 ? LARGE : SMALL]));
      }
      try (var files = Files.list(Path.of(System.getProperty("nativeblob.spillDir")))) {
        System.out.println(files.mapToLong(file -> file.toFile().length()).sum());
      }
      blobs.forEach(NativeBlob::free);
    }
  }
}
