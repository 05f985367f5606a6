package org.mariadb.jdbc.packaging;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.packaging.Sources.PROJECT;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Test;

/** What the jar holds. {@code ./dev verify} checks what only a release has. */
class JarTest {
  private static final Path JAR = Path.of(System.getProperty("test.jar"));
  private static final String VERSION = System.getProperty("test.version");

  @Test
  void thePublicApiIsTheCommittedOne() throws Exception {
    assertLinesMatch(
        Files.readString(PROJECT.resolve("api.txt")).lines().map(Pattern::quote),
        ApiListing.of(JAR).lines(),
        "The public API differs from api.txt. If that is meant, run ./dev api");
  }

  @Test
  void noClassCanCollideWithOneOfConnectorJ() throws IOException {
    for (String name : ApiListing.classNames(JAR)) {
      assertTrue(name.matches("org\\.mariadb\\.jdbc\\.(Native[BC]lob[^.]*|nativeblob\\..*)"), name);
    }
  }

  @Test
  void everyClassRunsOnJava11() throws IOException {
    Set<Integer> majorVersions =
        namesMatching(".*\\.class").stream()
            .map(name -> (int) contentOf(name).charAt(7))
            .collect(Collectors.toSet());
    assertEquals(Set.of(55), majorVersions);
  }

  @Test
  void theManifestTheLibraryAndTheManualHaveCargosVersion() throws IOException {
    String cargo = Files.readString(PROJECT.resolve("Cargo.toml"));
    assertTrue(cargo.contains("\nversion = \"" + VERSION + "\"\n"));
    try (JarFile jar = new JarFile(JAR.toFile())) {
      assertEquals(
          VERSION, jar.getManifest().getMainAttributes().getValue("Implementation-Version"));
    }
    assertTrue(library().endsWith("/libnativeblob-" + VERSION + ".so"), library());
    String manual =
        Files.readString(PROJECT.resolve("README.md"))
            + Files.readString(PROJECT.resolve("docs/install.md"));
    assertTrue(manual.contains("<version>" + VERSION + "</version>"));
    assertTrue(manual.contains("'dev.nativeblob:nativeblob:" + VERSION + "'"));
  }

  @Test
  void theLibraryCannotBeToldToFail() throws IOException {
    String library = contentOf(library());
    assertTrue(library.contains("Java_org_mariadb_jdbc_NativeBlob_"));
    assertFalse(library.contains("Java_org_mariadb_jdbc_Faults_"));
  }

  @Test
  void linkedCratesBringTheirLicencesAndBuildToolsDoNot() throws IOException {
    assertTrue(contentOf("META-INF/LICENSE").contains("Apache License"));
    assertTrue(licenceOf("memchr").contains("Permission is hereby granted"));
    assertTrue(licenceOf("xxhash-rust").contains("Boost Software License"));
    assertTrue(licenceOf("jni").contains("Apache-2.0"));
    assertEquals(List.of(), namesMatching("META-INF/licenses/(proptest|syn)-.*"));
  }

  private static String library() throws IOException {
    return onlyNameMatching("META-INF/native/[^/]+/[^/]+");
  }

  private static String licenceOf(String crate) throws IOException {
    return contentOf(onlyNameMatching("META-INF/licenses/" + crate + "-[\\d.]+\\.txt"));
  }

  private static String onlyNameMatching(String regex) throws IOException {
    List<String> names = namesMatching(regex);
    assertEquals(1, names.size(), regex + " matches " + names);
    return names.get(0);
  }

  private static List<String> namesMatching(String regex) throws IOException {
    try (JarFile jar = new JarFile(JAR.toFile())) {
      return jar.stream().map(ZipEntry::getName).filter(name -> name.matches(regex)).toList();
    }
  }

  private static String contentOf(String name) {
    try (JarFile jar = new JarFile(JAR.toFile())) {
      return new String(jar.getInputStream(jar.getEntry(name)).readAllBytes(), ISO_8859_1);
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }
}
