package org.mariadb.jdbc.nativeblob.internal.core.loader;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.JAR;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.TEST_CLASSES;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.child;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.pathOf;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mariadb.jdbc.testing.ChildJvm;
import org.springframework.boot.loader.tools.Library;
import org.springframework.boot.loader.tools.LibraryScope;
import org.springframework.boot.loader.tools.Repackager;

/** The ways in which applications are packaged and started. */
class LaunchTest {
  private static final String APP_CLASS = App.class.getName().replace('.', '/') + ".class";

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("org.mariadb.jdbc.nativeblob.internal.core.loader.Launches#jdks")
  void silentWithNativeAccessEnabled(Path jdk) throws Exception {
    assertEquals(App.WORKS_TWICE, child(App.class).javaHome(jdk).run().requireSuccess());
  }

  @Test
  void theNewestJdkDeniesNativeAccessOnlyIfItCanAndIsToldTo() throws Exception {
    Path jdk = Launches.newestJdk();
    String output =
        run(
                jdk.resolve("bin/java"),
                "-XX:+IgnoreUnrecognizedVMOptions",
                "--illegal-native-access=deny",
                "-cp",
                pathOf(JAR, TEST_CLASSES),
                App.class.getName())
            .requireSuccess();
    if (Launches.featureRelease(jdk) < 24) {
      assertEquals(App.WORKS_TWICE, output);
    } else {
      assertEquals(2, output.lines().count(), output);
      for (String attempt : output.lines().toList()) {
        Launches.assertRefusal(attempt, "denies native", "--enable-native-access=ALL-UNNAMED");
      }
    }
  }

  @Test
  void pathsWithSpacesAndAccents() throws Exception {
    Path awkward = Files.createDirectory(folder.resolve("café à 100% + größe #1"));
    Path jar = Files.copy(JAR, awkward.resolve("native blöb.jar"));
    ChildJvm app =
        child(App.class).classPath(pathOf(jar, TEST_CLASSES)).flags("-Djava.io.tmpdir=" + awkward);
    assertEquals(App.WORKS_TWICE, app.run().requireSuccess());
    assertEquals(List.of(jar), Launches.filesIn(awkward));
  }

  @ParameterizedTest
  @MethodSource("org.mariadb.jdbc.nativeblob.internal.core.loader.Launches#jdks")
  void springBootFatJarWithNativeAccessInItsManifest(Path jdk) throws Exception {
    Path fatJar = folder.resolve("boot app.jar");
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest.getMainAttributes().putValue("Enable-Native-Access", "ALL-UNNAMED");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(fatJar), manifest)) {
      add(out, APP_CLASS, Files.readAllBytes(TEST_CLASSES.resolve(APP_CLASS)));
    }
    Repackager repackager = new Repackager(fatJar.toFile());
    repackager.setMainClass(App.class.getName());
    repackager.repackage(nested -> nested.library(new Library(JAR.toFile(), LibraryScope.COMPILE)));

    ChildJvm.Result result = run(jdk.resolve("bin/java"), "-Xcheck:jni", "-jar", fatJar);
    assertEquals(App.WORKS_TWICE, result.requireSuccess());
  }

  @Test
  void aShadedJarWorksIfTheClassKeepsItsName() throws Exception {
    ChildJvm.Result result = runShaded(UnaryOperator.identity());
    assertEquals(App.WORKS_TWICE, result.requireSuccess());
  }

  @Test
  void relocationIsRefused() throws Exception {
    // A name of the same length keeps the class files valid.
    String output = runShaded(text -> text.replaceAll("org([./])mariadb", "app$1mariadb")).output();
    assertTrue(output.contains("renamed to app.mariadb.jdbc.NativeBlob"), output);
    Launches.assertRefusal(output.lines().toList().get(1), "renamed", "exclude");
  }

  /** Merges the application and the jar's entries, less the manifest, and runs the result. */
  private ChildJvm.Result runShaded(UnaryOperator<String> relocate) throws Exception {
    Path shaded = folder.resolve("shaded.jar");
    try (ZipFile jar = new ZipFile(JAR.toFile());
        ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(shaded))) {
      byte[] app = Files.readAllBytes(TEST_CLASSES.resolve(APP_CLASS));
      add(out, relocate.apply(APP_CLASS), rewrite(app, relocate));
      for (ZipEntry entry : Collections.list(jar.entries())) {
        byte[] content = jar.getInputStream(entry).readAllBytes();
        if (entry.getName().endsWith(".class")) {
          add(out, relocate.apply(entry.getName()), rewrite(content, relocate));
        } else if (entry.getName().startsWith("META-INF/native/")) {
          add(out, entry.getName(), content);
        }
      }
    }
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    String mainClass = relocate.apply(App.class.getName());
    return run(java, "--enable-native-access=ALL-UNNAMED", "-cp", shaded, mainClass);
  }

  private static byte[] rewrite(byte[] classFile, UnaryOperator<String> relocate) {
    return relocate.apply(new String(classFile, ISO_8859_1)).getBytes(ISO_8859_1);
  }

  private static void add(ZipOutputStream out, String name, byte[] content) throws IOException {
    out.putNextEntry(new ZipEntry(name));
    out.write(content);
  }
}
