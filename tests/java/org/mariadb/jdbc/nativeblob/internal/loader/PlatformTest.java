package org.mariadb.jdbc.nativeblob.internal.loader;

import static org.mariadb.jdbc.nativeblob.internal.loader.Launches.assertRefused;
import static org.mariadb.jdbc.nativeblob.internal.loader.Launches.child;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mariadb.jdbc.testing.ChildJvm;

/** JVMs that pose as other platforms, for which the tests' jar has no library. */
class PlatformTest {
  private static final String REMEDY = "build the jar on this platform";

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

  @Test
  void aProcessThatHasMappedMuslGetsNoGlibcLibrary(@TempDir Path folder) throws Exception {
    Path musl = Files.write(folder.resolve("ld-musl-x86_64.so.1"), new byte[1]);
    assertRefused(child(Maps.class).arguments(musl.toString()), "-musl (META-INF/", REMEDY);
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
