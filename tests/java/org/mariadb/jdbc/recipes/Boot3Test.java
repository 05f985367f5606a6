package org.mariadb.jdbc.recipes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.MIB;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.Jars;
import org.mariadb.jdbc.testing.MariaDbServer;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/**
 * Spring Boot 3.3 with the drivers and the Hibernate that it brings, and the README's two lines.
 */
@Tag("slow")
class Boot3Test {
  @TempDir Path folder;

  @Test
  void storesLoadsRenamesAndCopiesValuesLargerThanItsHeap() throws Exception {
    String output = run(application(100, Manual.url().replace(":mariadb:", ":mysql:"), true));
    assertTrue(
        output.matches("(?s).*refused: [^\\n]*could not reset reader.*written twice: NativeBlob.*"),
        output);
  }

  @Test
  void soItDoesWithFlywayLiquibaseAndOpenTelemetryOnTheSameUrl() throws Exception {
    Files.writeString(folder.resolve("V1__first.sql"), "CREATE TABLE by_flyway (id INT)");
    Files.writeString(
        folder.resolve("changes.sql"),
        "--liquibase formatted sql\n--changeset tester:1\nCREATE TABLE by_liquibase (id INT);\n");
    JdbcTemplate admin =
        new JdbcTemplate(new DriverManagerDataSource(MariaDbServer.shared().url()));
    List<Set<String>> attributes = new ArrayList<>();
    for (boolean isOurs : new boolean[] {false, true}) {
      admin.execute("CREATE OR REPLACE DATABASE traced");
      String url = Manual.url().replace("/db?", "/traced?");
      String output =
          run(
              application(isOurs ? 200 : 1, isOurs ? url : url.replaceFirst("\\?.*", ""), isOurs)
                  .classPath(Jars.join(Jars.named("boot3"), Jars.named("migrations")))
                  .flags("-XX:-CheckJNICalls") // They would warn of the agent.
                  .flags(
                      "-javaagent:" + Jars.named("agent"),
                      "-Dotel.traces.exporter=console",
                      "-Dotel.metrics.exporter=none",
                      "-Dotel.logs.exporter=none")
                  .arguments(
                      "--spring.flyway.locations=filesystem:" + folder,
                      "--spring.flyway.baseline-on-migrate=true",
                      "--spring.flyway.baseline-version=0",
                      "--spring.liquibase.change-log=file:" + folder.resolve("changes.sql")));
      assertEquals(
          List.of("by_flyway", "by_liquibase"),
          admin.queryForList("SHOW TABLES FROM traced LIKE 'by%'", String.class));
      attributes.add(
          output
              .lines()
              .filter(
                  it ->
                      it.contains("io.opentelemetry.jdbc")
                          && it.matches(".*=(insert into|update|select .* from) document.*"))
              .map(
                  it ->
                      it.replaceFirst(".*\\{data=\\{(.*)}, capacity.*", "$1")
                          .replaceAll("thread\\.id=\\d+", ""))
              .collect(Collectors.toSet()));
    }
    assertEquals(attributes.get(0), attributes.get(1));
    assertTrue(
        attributes.get(1).toString().matches(".*db\\.system[.a-z]*=mariadb.*"),
        attributes::toString);
  }

  private ChildJvm application(int mebibytes, String url, boolean namesOurDriver)
      throws IOException {
    byte[] mebibyte = "It's 16 bytes é".repeat(MIB / 16).getBytes(UTF_8);
    try (OutputStream out = Files.newOutputStream(folder.resolve("document"))) {
      for (int i = 0; i < mebibytes; i++) {
        out.write(mebibyte);
      }
    }
    String driver = "--" + Manual.line("README.md", "spring.datasource.driver-class-name=");
    return ChildJvm.ofSource(Path.of("example.Archive"))
        .classPath(Jars.named("boot3"))
        .flags(namesOurDriver ? "-Xmx96m" : "-Xmx256m", "-XX:+ExitOnOutOfMemoryError")
        .flags(
            Manual.line("docs/recipes.md", "-Dnativeblob.maxMemory=")
                .replaceFirst(".*?-Dnativeblob", "-Dnativeblob")
                .replace("/scratch", folder.toString())
                .replace("'", "")
                .split(" "))
        .arguments(
            folder.resolve("document").toString(),
            "--spring.datasource.url=" + url,
            namesOurDriver ? driver : driver.replace("nativeblob.NativeBlob", ""),
            "--spring.datasource.username=tester",
            "--spring.datasource.password=" + Manual.password(),
            "--spring.jpa.hibernate.ddl-auto=create-drop");
  }

  /** Returns its output, having checked that it has read back what it was given. */
  private String run(ChildJvm application) throws Exception {
    String output = application.run().requireSuccess();
    CRC32 checksum = new CRC32();
    try (InputStream in =
        new CheckedInputStream(Files.newInputStream(folder.resolve("document")), checksum)) {
      in.transferTo(OutputStream.nullOutputStream());
    }
    assertTrue(output.contains("copy of renamed %1$d %1$d".formatted(checksum.getValue())), output);
    return output;
  }
}
