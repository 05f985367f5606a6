package org.mariadb.jdbc.packaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.packaging.Sources.PROJECT;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the packages to the layers of docs/architecture.md. */
class LayoutTest {
  private static final String VALUES = "org.mariadb.jdbc";
  private static final String API = VALUES + ".nativeblob";
  private static final String INTERNAL = API + ".internal.";

  /** From the top. Each may use only those after it, so the Blob knows nothing of connections. */
  private static final List<String> LAYERS =
      Stream.of(
              API,
              "jdbc.hibernate",
              "jdbc.wrapper",
              "jdbc.parameter",
              "jdbc.socket",
              "jdbc.download",
              "jdbc.fetch",
              "jdbc.value",
              "jdbc.driver",
              VALUES,
              "core.access",
              "core.text",
              "core.stream",
              "core.memory",
              "core.loader",
              "core.error")
          .map(name -> name.startsWith(VALUES) ? name : INTERNAL + name)
          .toList();

  @Test
  void everyReferencePointsDown() {
    StringWriter report = new StringWriter();
    PrintWriter out = new PrintWriter(report);
    ToolProvider.findFirst("jdeps").orElseThrow().run(out, out, System.getProperty("test.jar"));
    List<MatchResult> references =
        Pattern.compile("(org\\.mariadb\\S+) +-> (org\\.mariadb\\S+) +(not found)?")
            .matcher(report.toString())
            .results()
            .filter(it -> it.group(3) == null) // The drivers' extension points are not ours.
            .toList();
    assertFalse(references.isEmpty(), report::toString);
    for (MatchResult reference : references) {
      int from = LAYERS.indexOf(reference.group(1));
      assertTrue(from >= 0 && from < LAYERS.indexOf(reference.group(2)), reference.group());
    }
  }

  @Test
  void eachPackageIsSmallAndSaysItsJob() throws IOException {
    String architecture = Files.readString(PROJECT.resolve("docs/architecture.md"));
    for (String layer : LAYERS) {
      List<String> files = filesOf(layer);
      assertTrue(files.size() <= (layer.equals(VALUES) ? 10 : 18), layer + " has " + files);
      // Connector/J has a package of the same name, so that one is not ours to describe.
      assertEquals(!layer.equals(VALUES), files.contains("package-info.java"), layer);
      if (layer.startsWith(INTERNAL)) {
        assertTrue(
            architecture.contains("`" + layer.substring(layer.lastIndexOf('.') + 1) + "`"), layer);
        assertFalse(files.stream().anyMatch(it -> it.startsWith("NativeBlob")), layer);
      }
    }
  }

  @Test
  void onlyTheDriverPackageNamesADriver() throws IOException {
    for (Path file : Sources.ofProduct()) {
      if (!file.getParent().endsWith("driver")) {
        assertFalse(
            Pattern.compile("(MariaDb|MySql|Derby|Hsqldb|PostgreSql)Profile")
                .matcher(Files.readString(file))
                .find(),
            file::toString);
      }
    }
  }

  @Test
  void theApiPackageHoldsOnlyPublicClasses() throws IOException {
    String api = Files.readString(PROJECT.resolve("api.txt"));
    for (String file : filesOf(API)) {
      String name = API + "." + file.replace(".java", "");
      assertTrue(file.equals("package-info.java") || api.contains("class " + name), name);
    }
  }

  private static List<String> filesOf(String layer) throws IOException {
    return Sources.ofProduct().stream()
        .filter(it -> it.getParent().endsWith("src/" + layer.replace('.', '/')))
        .map(it -> it.getFileName().toString())
        .toList();
  }
}
