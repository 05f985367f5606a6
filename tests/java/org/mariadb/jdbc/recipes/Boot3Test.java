package org.mariadb.jdbc.recipes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.MIB;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.Jars;

/**
 * Spring Boot 3.3 with the drivers and the Hibernate that it brings, and the README's two lines.
 */
@Tag("slow")
class Boot3Test {
  @ParameterizedTest
  @CsvSource({"mariadb, 200", "mysql, 100"})
  void storesLoadsRenamesAndCopiesValuesLargerThanItsHeap(
      String scheme, int mebibytes, @TempDir Path folder) throws Exception {
    byte[] mebibyte = "It's 16 bytes é".repeat(MIB / 16).getBytes(UTF_8);
    Path file = folder.resolve("document");
    CRC32 checksum = new CRC32();
    try (OutputStream out = new CheckedOutputStream(Files.newOutputStream(file), checksum)) {
      for (int i = 0; i < mebibytes; i++) {
        out.write(mebibyte);
      }
    }
    String output =
        ChildJvm.ofSource(Path.of("example.Archive"))
            .classPath(Jars.named("boot3"))
            .flags("-Xmx96m", "-XX:+ExitOnOutOfMemoryError")
            .flags(
                Manual.line("docs/recipes.md", "-Dnativeblob.maxMemory=")
                    .replaceFirst(".*?-Dnativeblob", "-Dnativeblob")
                    .replace("/scratch", folder.toString())
                    .replace("'", "")
                    .split(" "))
            .arguments(
                file.toString(),
                "--"
                    + Manual.line("README.md", "spring.datasource.url=")
                        .replace(":mariadb:", ":" + scheme + ":"),
                "--" + Manual.line("README.md", "spring.datasource.driver-class-name="),
                "--spring.datasource.username=tester",
                "--spring.datasource.password=" + Manual.password(),
                "--spring.jpa.hibernate.ddl-auto=create-drop")
            .run()
            .requireSuccess();
    assertTrue(output.contains("copy of renamed %1$d %1$d".formatted(checksum.getValue())), output);
    assertTrue(
        output.matches("(?s).*refused: [^\\n]*could not reset reader.*written twice: NativeBlob.*"),
        output);
  }
}
