package org.mariadb.jdbc.nativeblob.internal.core.loader;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.assertRefused;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.child;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.testing.ChildJvm;

/** JVMs that pose as other platforms, for which the tests' jar has no library. */
class PlatformTest {
  private static final String REMEDY = "build the jar with --all or on this platform";

  @ParameterizedTest
  @CsvSource({
    "Windows Server 2022, amd64, windows-x86_64",
    "Mac OS X, aarch64, darwin-aarch64",
    "FreeBSD, arm64, freebsd-aarch64",
    "Linux, ppc64le, linux-powerpc64le-gnu",
    "OS/400, ../vax, os400-vax",
  })
  void theRefusalNamesThePlatform(String os, String arch, String platform) throws Exception {
    ChildJvm app = child(App.class).flags("-Dos.name=" + os, "-Dos.arch=" + arch);
    assertRefused(app, "the jar has no library for " + platform + " ", REMEDY);
  }

  /** The names that musl has on Alpine and on Debian. */
  @ParameterizedTest
  @ValueSource(strings = {"ld-musl-x86_64.so.1", "libc.so"})
  void aProcessThatRunsMuslGetsNoGlibcLibrary(String name, @TempDir Path folder) throws Exception {
    Path musl = Launches.compileLibrary(folder.resolve(name), "void run(void) {}");
    assertRefused(child(Loads.class).arguments(musl.toString()), "-musl (META-INF/", REMEDY);
  }

  @Test
  void aProcessThatOnlyReadsMuslGetsTheGlibcLibrary(@TempDir Path folder) throws Exception {
    Path musl = Files.write(folder.resolve("ld-musl-x86_64.so.1"), new byte[1]);
    ChildJvm app = child(Maps.class).arguments(musl.toString());
    assertEquals(App.WORKS_TWICE, app.run().requireSuccess());
  }

  @ParameterizedTest
  @CsvSource({
    "/lib/ld-musl-aarch64.so.1, true",
    "/usr/lib/x86_64-linux-musl/libc.so (deleted), true",
    "/usr/lib/x86_64-linux-gnu/libc.so.6, false",
    "/usr/lib64/libc-2.17.so, false",
    "/opt/ld-musl-tools/libc.so.6, false",
    "/opt/app/libtclibc.so, false",
  })
  void muslIsKnownByItsFileName(String file, boolean isMusl) {
    String line = "7f3a1c014000-7f3a1c060000 r-xp 00014000 08:01 131 " + file + "\n";
    assertEquals(isMusl, Platform.showsMusl(line));
  }

  static final class Loads {
    public static void main(String[] arguments) {
      System.load(arguments[0]);
      App.main(arguments);
    }
  }

  static final class Maps {
    static Object mapping;

    public static void main(String[] arguments) throws IOException {
      try (FileChannel file = FileChannel.open(Path.of(arguments[0]))) {
        mapping = file.map(FileChannel.MapMode.READ_ONLY, 0, 1);
      }
      App.main(arguments);
    }
  }
}
