package org.mariadb.jdbc.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.assertMentions;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.Jars;
import org.mariadb.jdbc.testing.Route;

/** Connector/J as ./dev driver edits it, with only the core beside it. */
@Tag("driver")
class EditedDriverTest {
  private static final int PROGRAMS = 150;

  @ParameterizedTest
  @EnumSource(names = {"MARIADB_TEXT", "MARIADB_PREPARED"})
  void programsDoWhatTheyDoOnTheOriginal(Route route) throws Exception {
    URL[] jar = {Path.of(Jars.named("originalDriver")).toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(jar, ClassLoader.getPlatformClassLoader());
        Search search =
            new Search(
                besideOriginal(
                    (Driver)
                        loader
                            .loadClass("org.mariadb.jdbc.Driver")
                            .getConstructor()
                            .newInstance()))) {
      for (int seed = 0; seed < PROGRAMS; seed++) {
        search.attempt(route, 1000L * route.name().hashCode() + seed).ifPresent(Assertions::fail);
      }
      search.tally.requireWork(PROGRAMS);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MARIADB_TEXT", "MARIADB_PREPARED"})
  void itsBlobsAreOursAndNothingElseOfOursIsThere(Route route) throws Exception {
    try (Connection connection = route.bare("");
        ResultSet row = connection.prepareStatement("SELECT _binary'value'").executeQuery()) {
      row.next();
      assertEquals(new NativeBlob(row.getBytes(1)), row.getBlob(1));
      assertInstanceOf(NativeBlob.class, connection.createBlob());
      assertTrue(connection.getMetaData().locatorsUpdateCopy());
    }
    assertThrows(
        ClassNotFoundException.class,
        () -> Class.forName("org.mariadb.jdbc.nativeblob.NativeBlobDriver"));
  }

  /** By then, the first parameter would have filled a packet, which would have gone out. */
  @ParameterizedTest
  @EnumSource(names = {"MARIADB_TEXT", "MARIADB_PREPARED"})
  void aFreedBlobSparesTheConnection(Route route) throws SQLException {
    try (Connection connection = route.bare("")) {
      connection.createStatement().execute("CREATE TEMPORARY TABLE two (a LONGBLOB, b LONGBLOB)");
      PreparedStatement insert = connection.prepareStatement("INSERT INTO two VALUES (?, ?)");
      for (Executable run :
          List.<Executable>of(insert::execute, insert::executeBatch, insert::executeLargeBatch)) {
        Blob blob = connection.createBlob();
        insert.setBytes(1, new byte[17 * MIB]);
        insert.setBlob(2, blob);
        insert.addBatch();
        insert.addBatch();
        blob.free();
        assertRefused("0F001", run, "freed");
        insert.clearBatch();
        insert.setBlob(2, connection.createBlob());
        assertEquals(1, insert.executeUpdate());
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MARIADB_TEXT", "MARIADB_PREPARED"})
  void soDoAFullBudgetAndALibraryThatCannotLoad(Route route) throws Exception {
    ChildJvm.of(Refused.class)
        .flags("-Dnativeblob.maxMemory=1m", "-Dnativeblob.spillDir=none")
        .arguments(route.url(), "No room")
        .run()
        .requireSuccess();
    ChildJvm.of(Refused.class)
        .flags("-Dnativeblob.library=missing")
        .arguments(route.url(), "Cannot load")
        .run()
        .requireSuccess();
  }

  @Test
  void theManualNamesEachEditedFile() throws IOException {
    Path project = Path.of(System.getProperty("test.projectDir"));
    String page = Files.readString(project.resolve("docs/driver-authors.md"));
    List<String> edited =
        Pattern.compile("'(\\w+)\\.java'")
            .matcher(Files.readString(project.resolve("gradle/driver.gradle")))
            .results()
            .map(it -> it.group(1))
            .toList();
    assertFalse(edited.isEmpty());
    edited.forEach(it -> assertTrue(page.contains("`" + it), it));
  }

  private static Contender besideOriginal(Driver original) {
    return new Contender() {
      @Override
      public Connection connect(String url, Setup setup) throws SQLException {
        return DriverManager.getConnection(url);
      }

      @Override
      public Connection connectJudge(String url) throws SQLException {
        return original.connect(url, new Properties());
      }

      @Override
      public boolean readsStreams(Setup setup) {
        return false;
      }
    };
  }

  /** Takes a URL, and what the errors must say. */
  static final class Refused {
    public static void main(String[] arguments) throws SQLException {
      try (Connection connection = DriverManager.getConnection(arguments[0]);
          ResultSet row =
              connection.prepareStatement("SELECT REPEAT(_binary'v', 2000000), 7").executeQuery()) {
        row.next();
        assertMentions(assertThrows(SQLException.class, () -> row.getBlob(1)), arguments[1]);
        assertMentions(
            assertThrows(
                SQLException.class, () -> connection.createBlob().setBytes(1, row.getBytes(1))),
            arguments[1]);
        assertEquals(7, row.getInt(2));
        assertTrue(connection.isValid(0));
      }
    }
  }
}
