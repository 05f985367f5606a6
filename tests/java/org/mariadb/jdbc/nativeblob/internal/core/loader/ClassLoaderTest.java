package org.mariadb.jdbc.nativeblob.internal.core.loader;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mariadb.jdbc.testing.ChildJvm;

/** The jar in an application server: see {@link AppServer} for the scenarios. */
class ClassLoaderTest {
  @Test
  void classLoadersStartingAtOnceEachHaveTheirOwnLibraryAndCounters() throws Exception {
    assertEquals(
        "works, live blobs: 1\n".repeat(4) + "libraries: 4\n",
        server("sideBySide").run().requireSuccess());
  }

  @ParameterizedTest
  @MethodSource("org.mariadb.jdbc.nativeblob.internal.core.loader.Launches#jdks")
  void anUndeployedApplicationLeavesNothingBehind(Path jdk) throws Exception {
    String deployment =
        """
        works
        forgot NativeBlob[1000 bytes] and NativeBlob[4194304 bytes], spilled
        collected: true
        """;
    assertEquals(
        deployment.repeat(3) + "threads ended: true\nunloaded: true\njar closed: true\n",
        server("redeploy").javaHome(jdk).flags("-Dnativeblob.maxMemory=1m").run().requireSuccess());
  }

  @Test
  void theMBeanPinsTheApplicationUntilItIsUnregistered() throws Exception {
    assertEquals(
        "works\npinned: true\ncollected: true\n",
        server("jmx").flags("-Dnativeblob.jmx=true").run().requireSuccess());
  }

  @Test
  void aBlobInAStaticFieldPinsTheApplicationUnlessItIsFreed() throws Exception {
    assertEquals(
        "live blobs: 1\nlive blobs: 0\ncollected: true\nlive blobs: 1\npinned: true\n",
        server("staticBlob").run().requireSuccess());
  }

  @Test
  void theDriverPinsTheApplicationUnlessItIsDeregistered() throws Exception {
    assertEquals("drivers: 1\npinned: true\n", server("driverLeft").run().requireSuccess());
    assertEquals(
        "drivers: 1\nworks\ndrivers: 0\ncollected: true\n",
        server("driverRemoved").run().requireSuccess());
  }

  @Test
  void aNamedLibraryServesOneClassLoader(@TempDir Path folder) throws Exception {
    Path library = Launches.copyRealLibrary(folder.resolve("libnativeblob.so"));
    ChildJvm server = server("twoInTurn").flags("-Dnativeblob.library=" + library);
    List<String> outcomes = server.run().requireSuccess().lines().toList();
    assertEquals(App.WORKS, outcomes.get(0));
    Launches.assertRefusal(
        outcomes.get(1),
        "another class loader has already loaded " + library,
        "remove nativeblob.library");
  }

  private static ChildJvm server(String scenario) {
    return ChildJvm.of(AppServer.class)
        .classPath(Launches.TEST_CLASSES.toString())
        .arguments(Launches.JAR.toString(), scenario);
  }
}
