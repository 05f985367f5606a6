package org.mariadb.jdbc.nativeblob.internal.core.loader;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.assertRefusal;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.assertRefused;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.child;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.compileLibrary;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.copyRealLibrary;
import static org.mariadb.jdbc.testing.Fixtures.assertMentions;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mariadb.jdbc.testing.ChildJvm;

/** {@code nativeblob.library}. In each refusal, the jar's library would have worked. */
class NamedLibraryTest {
  private static final String VERSION_987_65_4 =
      "long long Java_org_mariadb_jdbc_NativeBlob_nativeVersion(void) { return 987065004; }";

  @TempDir Path folder;

  @Test
  void loadsInPlaceWithNeitherATempFolderNorAKnownPlatform() throws Exception {
    ChildJvm app =
        naming(App.class, copyRealLibrary(folder.resolve("any name")))
            .flags("-Dnativeblob.tmpdir=" + folder.resolve("missing"), "-Dos.arch=vax");
    assertEquals(App.WORKS_TWICE, app.run().requireSuccess());
  }

  @Test
  void missingFile() throws Exception {
    Path missing = folder.resolve("missing.so");
    assertRefused(
        naming(App.class, missing), missing + ", which is not a file", "correct the path");
  }

  @Test
  void fileThatIsNoLibrary() throws Exception {
    Path text = Files.writeString(folder.resolve("text.so"), "text");
    ChildJvm app = naming(App.class, text).flags("-XX:-PrintWarnings");
    assertRefused(app, "the system refuses " + text, "built for this system");
  }

  @Test
  void someOtherLibrary() throws Exception {
    Path other = compileLibrary(folder.resolve("other.so"), "int answer = 42;");
    assertRefused(
        naming(App.class, other), other + " is not a NativeBlob library", Launches.VERSION);
  }

  @Test
  void anotherVersionStaysRefusedEvenWithoutTheSetting() throws Exception {
    Path other = compileLibrary(folder.resolve("other.so"), VERSION_987_65_4);
    String cause = other + " is version 987.65.4, but the jar is " + Launches.VERSION;
    assertRefused(naming(DropsTheSetting.class, other), cause, "restart");
  }

  @Test
  void thisVersionWithOtherExportsOrWithoutAFingerprint() throws Exception {
    String version = VERSION_987_65_4.replace("987065004", Long.toString(Version.NUMBER));
    String fingerprint = VERSION_987_65_4.replace("nativeVersion", "nativeFingerprint");
    for (String source : List.of(version, version + fingerprint)) {
      Path other = compileLibrary(folder.resolve(source.length() + ".so"), source);
      assertRefused(
          naming(App.class, other), other + " was built with other exports", "one release");
    }
  }

  @Test
  void theJdbcHalfOfAnotherRelease() {
    assertMentions(
        assertThrows(SQLException.class, () -> Library.requireSameRelease(Version.FINGERPRINT + 1)),
        "two releases",
        "one version");
  }

  @Test
  void aFailureThatBoundNothingCanBeCorrected() throws Exception {
    Path other = compileLibrary(folder.resolve("other.so"), "int answer = 42;");
    List<String> attempts =
        naming(DropsTheSetting.class, other).run().requireSuccess().lines().toList();
    assertRefusal(attempts.get(0), "is not a NativeBlob library", "nativeblob.library");
    assertEquals(App.WORKS, attempts.get(1));
  }

  private static ChildJvm naming(Class<?> mainClass, Path library) {
    return child(mainClass).flags("-Dnativeblob.library=" + library);
  }

  static final class DropsTheSetting {
    public static void main(String[] arguments) {
      System.out.println(new App().get());
      System.clearProperty("nativeblob.library");
      System.out.println(new App().get());
    }
  }
}
