package org.mariadb.jdbc.nativeblob.internal.core.loader;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.run;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The musl library in tests/platforms/musl-caller.c, which stands in for a JVM. */
class MuslTest {
  @TempDir static Path folder;

  private static Path caller;

  @BeforeAll
  static void compileTheCaller() throws Exception {
    Path source = Path.of(System.getProperty("test.projectDir"), "tests/platforms/musl-caller.c");
    Path jni = Path.of(System.getProperty("java.home"), "include");
    caller = folder.resolve("caller");
    run("musl-gcc", "-Wall", "-Werror", "-I" + jni, "-I" + jni + "/linux", "-o", caller, source)
        .requireSuccess();
  }

  @Test
  void storesSpillsSearchesAndFrees() throws Exception {
    Path library = Launches.copyLibrary("linux-x86_64-musl", folder.resolve("libnativeblob.so"));
    String expected =
        """
        version %d
        in memory: length 100000, found at 99995, freed 1
        on disk: length 5000000, found at 4999995, freed 1
        """;
    assertEquals(expected.formatted(Version.NUMBER), run(caller, library, folder).requireSuccess());
  }

  @Test
  void theLoaderKnowsAMuslProcessByItsMemoryMap() throws Exception {
    String map = run(caller).requireSuccess();
    assertTrue(Platform.showsMusl(map), map);
  }
}
