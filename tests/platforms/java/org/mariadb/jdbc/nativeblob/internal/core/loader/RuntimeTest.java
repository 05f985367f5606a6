package org.mariadb.jdbc.nativeblob.internal.core.loader;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.JAR;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mariadb.jdbc.NativeBlob;

/** Loading on the runtime under test, and that this runtime is what the script takes it for. */
class RuntimeTest {
  @Test
  void theRuntimeIsTheIntendedOne() {
    String runtime = Platform.current() + " " + Runtime.version().feature();
    assertEquals(System.getProperty("test.runtime"), runtime);
    assertEquals(JAR, Launches.locationOf(NativeBlob.class));
    if (Boolean.getBoolean("test.withoutAvx")) {
      HotSpotDiagnosticMXBean vm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      assertEquals("0", vm.getVMOption("UseAVX").getValue());
    }
  }

  @Test
  void aSpentBudgetSendsBytesToDisk() throws Exception {
    try (NativeBlob blob = new NativeBlob(new byte[1 << 20])) {
      blob.write(1);
      boolean hasSmallBudget = System.getProperty("nativeblob.maxMemory") != null;
      assertEquals(hasSmallBudget, NativeBlob.stats().getDiskBytes() > 0);
    }
  }

  @Test
  void classLoadersSideBySideEachLoadTheLibrary(@TempDir Path folder) throws Exception {
    Path jar = Files.copy(JAR, folder.resolve("native blöb.jar"));
    URL[] path = {jar.toUri().toURL(), Launches.TEST_CLASSES.toUri().toURL()};
    ClassLoader jdk = ClassLoader.getPlatformClassLoader();
    try (URLClassLoader first = new URLClassLoader(path, jdk);
        URLClassLoader second = new URLClassLoader(path, jdk)) {
      assertEquals(App.WORKS, runApp(first));
      assertEquals(App.WORKS, runApp(second));
    }
    assertTrue(Files.deleteIfExists(jar), "Windows refuses this while the jar is still open");
  }

  private static Object runApp(ClassLoader loader) throws ReflectiveOperationException {
    Object app = loader.loadClass(App.class.getName()).getConstructor().newInstance();
    return ((Supplier<?>) app).get();
  }
}
