package org.mariadb.jdbc.nativeblob.internal.core.stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.bytes;
import static org.mariadb.jdbc.testing.Fixtures.noise;
import static org.mariadb.jdbc.testing.Fixtures.text;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.InOwnJvm;

/** The manual's recipe for {@code channel()}, on a zip that is three times the heap. */
class ZipRecipeTest {
  private static final Path SOURCE =
      Path.of("tests/java", ZipRecipeTest.class.getName().replace('.', '/') + ".java");

  @InOwnJvm("-Xmx64m")
  void commonsCompressOpensOneEntry() throws Exception {
    try (NativeBlob blob = new NativeBlob()) {
      // Stored entries make the writer seek back, to fill in their headers.
      try (ZipArchiveOutputStream zip = new ZipArchiveOutputStream(blob.channel())) {
        zip.setMethod(ZipEntry.STORED);
        for (int i = 0; i <= 200; i++) {
          zip.putArchiveEntry(new ZipArchiveEntry(i == 150 ? "report.txt" : i + ".bin"));
          zip.write(i == 150 ? bytes("found") : noise(i, MIB));
          zip.closeArchiveEntry();
        }
      }
      ByteArrayOutputStream report = new ByteArrayOutputStream();
      extractReport(blob, report);
      assertEquals("found", text(report.toByteArray()));
      assertTrue(blob.length() > 200 * MIB);
    }
  }

  @Test
  void theManualShowsThisCode() throws IOException {
    Path project = Path.of(System.getProperty("test.projectDir"));
    String manual = Files.readString(project.resolve("docs/behaviour.md"));
    String recipe = manual.replaceAll("(?s).*```java\n(try \\(ZipFile.*?)```.*", "$1");
    assertTrue(Files.readString(project.resolve(SOURCE)).contains(recipe.indent(4)), recipe);
  }

  private static void extractReport(NativeBlob blob, OutputStream out)
      throws IOException, SQLException {
    try (ZipFile zip = ZipFile.builder().setSeekableByteChannel(blob.channel()).get();
        InputStream entry = zip.getInputStream(zip.getEntry("report.txt"))) {
      entry.transferTo(out);
    }
  }
}
