package org.mariadb.jdbc.nativeblob.internal.core.loader;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.assertRefusal;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.assertRefused;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.child;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.filesIn;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.pathOf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.mariadb.jdbc.testing.ChildJvm;

/** The temporary copy of the jar's library, and folders that cannot take it. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ExtractionTest {
  private static final String REMEDY = "set nativeblob.tmpdir to a folder";

  private final List<Process> started = new ArrayList<>();

  @TempDir Path tmpdir;

  @AfterEach
  void stopChildren() {
    started.forEach(Process::destroyForcibly);
  }

  @Test
  void fourJvmsStartingAtOnceEachLoadTheirOwnCopy() throws Exception {
    startAtOnce(4, "nativeblob.tmpdir");
    Set<String> copies = new HashSet<>();
    for (Process jvm : started) {
      copies.add(mappedCopy(jvm));
    }
    assertEquals(4, copies.size(), copies.toString());
    assertEquals(List.of(), filesIn(tmpdir));
  }

  @Test
  void killingTheJvmLeavesNoFile() throws Exception {
    startAtOnce(1, "java.io.tmpdir");
    Process jvm = started.get(0);
    assertTrue(mappedCopy(jvm).endsWith("libnativeblob.so (deleted)"));
    assertEquals(128 + 9, jvm.destroyForcibly().waitFor());
    assertEquals(List.of(), filesIn(tmpdir));
  }

  @Test
  void onlyItsOwnerCanOpenTheCopyWhateverTheUmask(@TempDir Path classes) throws Exception {
    Launches.compileLibrary(
        bundledIn(classes),
        """
        #define _GNU_SOURCE
        #include <dlfcn.h>
        #include <stdio.h>
        #include <sys/stat.h>
        __attribute__((constructor)) static void print_own_mode(void) {
          Dl_info self;
          struct stat file;
          if (dladdr(print_own_mode, &self) && stat(self.dli_fname, &file) == 0)
            dprintf(1, "mode %o\\n", file.st_mode & 0777);
        }
        """);
    ChildJvm app = appPreferring(classes).launchedBy("sh", "-c", "umask 0; exec \"$@\"", "sh");
    assertEquals("mode 600", app.run().requireSuccess().lines().findFirst().orElseThrow());
  }

  @Test
  void aDamagedLibraryIsNotBlamedOnTheFolderAndLeavesNoFile(@TempDir Path classes)
      throws Exception {
    Files.write(bundledIn(classes), new byte[0]);
    // HotSpot would add its own warning about any file that is no library.
    ChildJvm app = appPreferring(classes).flags("-XX:-PrintWarnings");
    assertRefused(app, "the system refuses file:" + classes, "built for this system");
    assertEquals(List.of(), filesIn(tmpdir));
  }

  @Test
  void missingFolder() throws Exception {
    Path missing = tmpdir.resolve("missing");
    ChildJvm app = child(App.class).flags("-Dnativeblob.tmpdir=" + missing);
    assertRefused(app, missing + " (No such file or directory)", REMEDY);
  }

  @Test
  void readOnlyFolder() throws Exception {
    assertRefused(appOnTmpfs("ro"), tmpdir + " (Read-only file system)", REMEDY);
  }

  @Test
  void fullFolder() throws Exception {
    assertRefused(appOnTmpfs("size=4k"), tmpdir + " (No space left on device)", REMEDY);
  }

  @Test
  void noexecFolder() throws Exception {
    assertRefused(appOnTmpfs("noexec"), tmpdir + " is mounted noexec", REMEDY);
  }

  @Test
  void theSettingAvoidsANoexecDefault(@TempDir Path other) throws Exception {
    ChildJvm app = appOnTmpfs("noexec").flags("-Dnativeblob.tmpdir=" + other);
    assertEquals(App.WORKS_TWICE, app.run().requireSuccess());
  }

  @Test
  void aLaterAttemptSucceedsOnceTheFolderExists() throws Exception {
    ChildJvm app = child(MakesItsFolder.class).flags("-Dnativeblob.tmpdir=" + tmpdir + "/later");
    List<String> attempts = app.run().requireSuccess().lines().toList();
    assertRefusal(attempts.get(0), "No such file or directory", REMEDY);
    assertEquals(App.WORKS, attempts.get(1));
  }

  @Test
  void anInterruptedThreadCanLoadAndStaysInterrupted() throws Exception {
    assertEquals("works true\n", child(Interrupted.class).run().requireSuccess());
  }

  private ChildJvm appOnTmpfs(String options) {
    return child(App.class)
        .withTmpfs(tmpdir, options)
        .launchedBy("env", "LC_ALL=C.UTF-8") // The system's reasons are expected in English.
        .flags("-Djava.io.tmpdir=" + tmpdir, "-Dnativeblob.spillDir=none");
  }

  /** The application, with a folder whose library hides the jar's. */
  private ChildJvm appPreferring(Path classes) {
    return child(App.class)
        .classPath(pathOf(classes, Launches.JAR, Launches.TEST_CLASSES))
        .flags("-Dnativeblob.tmpdir=" + tmpdir);
  }

  private static Path bundledIn(Path classes) throws IOException {
    Path library = classes.resolve(Launches.libraryEntry(Platform.current()));
    Files.createDirectories(library.getParent());
    return library;
  }

  private void startAtOnce(int count, String folderProperty) throws IOException {
    ChildJvm app = child(App.OnSignal.class).flags("-D" + folderProperty + "=" + tmpdir);
    Launches.loadAtOnce(count, app, started);
  }

  private String mappedCopy(Process jvm) throws IOException {
    String folder = tmpdir.toRealPath().toString();
    return Files.readAllLines(Path.of("/proc/" + jvm.pid() + "/maps")).stream()
        .filter(line -> line.contains(folder))
        .map(line -> line.substring(line.indexOf(folder)))
        .findFirst()
        .orElseThrow();
  }

  static final class MakesItsFolder {
    public static void main(String[] arguments) throws IOException {
      System.out.println(new App().get());
      Files.createDirectory(Path.of(System.getProperty("nativeblob.tmpdir")));
      System.out.println(new App().get());
    }
  }

  static final class Interrupted {
    public static void main(String[] arguments) {
      Thread.currentThread().interrupt();
      System.out.println(new App().get() + " " + Thread.interrupted());
    }
  }
}
