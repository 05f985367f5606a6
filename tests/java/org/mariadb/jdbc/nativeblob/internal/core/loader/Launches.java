package org.mariadb.jdbc.nativeblob.internal.core.loader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.mariadb.jdbc.testing.ChildJvm;

/** What the loader tests share: the jar, the JDKs, and libraries both real and false. */
public final class Launches {
  static final Path JAR = Path.of(System.getProperty("test.jar"));
  static final String VERSION = System.getProperty("test.version");
  static final Path TEST_CLASSES = locationOf(App.class);

  private static final Path THIS_JDK = Path.of(System.getProperty("java.home"));

  private Launches() {}

  /** A JVM that has the jar, and none of the tests' other dependencies. */
  static ChildJvm child(Class<?> mainClass) {
    return ChildJvm.of(mainClass).classPath(pathOf(JAR, TEST_CLASSES));
  }

  static String pathOf(Path... entries) {
    return Stream.of(entries).map(Path::toString).collect(Collectors.joining(File.pathSeparator));
  }

  static Path locationOf(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new AssertionError(e);
    }
  }

  static ChildJvm.Result run(Object... command) throws IOException, InterruptedException {
    List<String> words = Stream.of(command).map(Object::toString).toList();
    return ChildJvm.run(new ProcessBuilder(words), Duration.ofMinutes(5));
  }

  static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }

  /** The JDK of the tests, and the newest of those that are installed beside it. */
  static List<Path> jdks() throws IOException {
    return Stream.of(THIS_JDK.toRealPath(), newestJdk()).distinct().toList();
  }

  public static Path newestJdk() throws IOException {
    return Stream.concat(Stream.of(THIS_JDK), filesIn(THIS_JDK.getParent()).stream())
        .filter(home -> Files.exists(home.resolve("bin/java")))
        .max(Comparator.comparingInt(Launches::featureRelease))
        .orElseThrow()
        .toRealPath();
  }

  static int featureRelease(Path jdk) {
    try {
      String release = Files.readString(jdk.resolve("release"));
      return Integer.parseInt(release.replaceFirst("(?s).*\\bJAVA_VERSION=\"(\\d+).*", "$1"));
    } catch (IOException noReleaseFile) {
      return 0;
    }
  }

  /** The path of a platform's library within the jar. */
  static String libraryEntry(String platform) throws IOException {
    String folder = "META-INF/native/" + platform + "/";
    try (ZipFile jar = new ZipFile(JAR.toFile())) {
      return jar.stream()
          .filter(entry -> entry.getName().startsWith(folder) && !entry.isDirectory())
          .map(ZipEntry::getName)
          .findFirst()
          .orElseThrow();
    }
  }

  static Path copyRealLibrary(Path target) throws IOException {
    return copyLibrary(Platform.current(), target);
  }

  static Path copyLibrary(String platform, Path target) throws IOException {
    try (ZipFile jar = new ZipFile(JAR.toFile());
        InputStream in = jar.getInputStream(jar.getEntry(libraryEntry(platform)))) {
      return Files.write(target, in.readAllBytes());
    }
  }

  /** Lets JVMs of {@link App.OnSignal} load at the same moment, and leaves them running. */
  static void loadAtOnce(int count, ChildJvm app, List<Process> started) throws IOException {
    for (int i = 0; i < count; i++) {
      started.add(app.builder().start());
    }
    for (Process jvm : started) {
      assertEquals("ready", jvm.inputReader(UTF_8).readLine());
    }
    for (Process jvm : started) {
      jvm.getOutputStream().write('\n');
      jvm.getOutputStream().flush();
    }
    for (Process jvm : started) {
      assertEquals(App.WORKS, jvm.inputReader(UTF_8).readLine());
    }
  }

  static Path compileLibrary(Path target, String cSource) throws IOException, InterruptedException {
    Path source = Files.writeString(target.resolveSibling("library.c"), cSource);
    run("cc", "-shared", "-fPIC", "-o", target, source, "-ldl").requireSuccess();
    return target;
  }

  /** Runs {@link App}, both of whose attempts must fail with the same cause and remedy. */
  static void assertRefused(ChildJvm app, String cause, String remedy)
      throws IOException, InterruptedException {
    String output = app.run().requireSuccess();
    List<String> attempts = output.lines().toList();
    assertEquals(2, attempts.size(), output);
    attempts.forEach(attempt -> assertRefusal(attempt, cause, remedy));
  }

  static void assertRefusal(String attempt, String cause, String remedy) {
    assertTrue(attempt.startsWith("58000 Cannot load NativeBlob's native library: "), attempt);
    String[] parts = attempt.split("\\. To fix this, ", -1);
    assertEquals(2, parts.length, attempt);
    assertTrue(parts[0].contains(cause), attempt);
    assertTrue(parts[1].contains(remedy), attempt);
  }
}
