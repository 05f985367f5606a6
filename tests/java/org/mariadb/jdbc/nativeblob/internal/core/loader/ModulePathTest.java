package org.mariadb.jdbc.nativeblob.internal.core.loader;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.JAR;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.pathOf;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.run;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.MariaDbServer;

/** The command lines of docs/install.md, on the application in tests/consumers/modular. */
@Tag("server")
class ModulePathTest {
  private static final Path SOURCES =
      Path.of(System.getProperty("test.projectDir"), "tests/consumers/modular");
  private static final Path CONNECTOR = Launches.locationOf(org.mariadb.jdbc.Driver.class);

  @TempDir Path app;

  @ParameterizedTest
  @MethodSource("org.mariadb.jdbc.nativeblob.internal.core.loader.Launches#jdks")
  void withoutConnectorJTheJarIsAnAutomaticModule(Path jdk) throws Exception {
    compile("alone", "--module-path=" + JAR);
    Path h2 = Launches.locationOf(Class.forName("org.h2.Driver"));
    ChildJvm.Result result =
        run(
            jdk.resolve("bin/java"),
            "--module-path=" + pathOf(app, JAR, h2),
            "--enable-native-access=dev.nativeblob",
            "--module=app/example.Main",
            "jdbc:nativeblob:h2:mem:");
    assertEquals(
        "NativeBlob[3 bytes] in module dev.nativeblob\ncame back: true\n", result.requireSuccess());
  }

  @ParameterizedTest
  @MethodSource("org.mariadb.jdbc.nativeblob.internal.core.loader.Launches#jdks")
  void withConnectorJTheJarIsPatchedIntoItsModule(Path jdk) throws Exception {
    String patch = "--patch-module=org.mariadb.jdbc=" + JAR;
    String export = "--add-exports=org.mariadb.jdbc/org.mariadb.jdbc.nativeblob=app";
    compile("beside-connector", "--module-path=" + CONNECTOR, patch, export);
    ChildJvm.Result result =
        run(
            jdk.resolve("bin/java"),
            "--module-path=" + pathOf(app, CONNECTOR),
            patch,
            export,
            "-Djdbc.drivers=org.mariadb.jdbc.nativeblob.NativeBlobDriver",
            "--enable-native-access=org.mariadb.jdbc",
            "--module=app/example.Main",
            MariaDbServer.shared().url().replace("jdbc:", "jdbc:nativeblob:"));
    assertEquals(
        "NativeBlob[3 bytes] in module org.mariadb.jdbc\ncame back: true\n",
        result.requireSuccess());
  }

  @Test
  void asTwoModulesTheyAreRefusedForSharingAPackage() throws Exception {
    ChildJvm.Result result =
        run(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "--module-path=" + pathOf(JAR, CONNECTOR),
            "--add-modules=ALL-MODULE-PATH",
            "-version");
    assertNotEquals(0, result.exitCode());
    assertTrue(result.output().contains("ResolutionException"), result.output());
    assertTrue(result.output().contains("package org.mariadb.jdbc"), result.output());
  }

  @ParameterizedTest
  @MethodSource("org.mariadb.jdbc.nativeblob.internal.core.loader.Launches#jdks")
  void aDriverInTheSamePackageMustBePatchedRatherThanRequireTheJar(Path jdk) throws Exception {
    Path java = jdk.resolve("bin/java");
    String main = "--module=org.mariadb.jdbc/org.mariadb.jdbc.Decoder";
    String patch = "--patch-module=org.mariadb.jdbc=" + JAR;
    String driver = "driver/org/mariadb/jdbc/Decoder.java";
    String refusal =
        javac(
            driver,
            "driver",
            "--module-path=" + JAR,
            "--add-modules=dev.nativeblob",
            "--add-reads=org.mariadb.jdbc=dev.nativeblob");
    assertTrue(refusal.contains("package exists in another module: dev.nativeblob"), refusal);

    assertEquals("", javac(driver, "driver", patch));
    ChildJvm.Result unpatched = run(java, "--module-path=" + pathOf(app, JAR), main);
    assertTrue(unpatched.output().contains("org.mariadb.jdbc in both module"), unpatched.output());
    ChildJvm.Result patched =
        run(java, "--module-path=" + app, patch, "--enable-native-access=org.mariadb.jdbc", main);
    assertEquals("NativeBlob[3 bytes]\n", patched.requireSuccess());
  }

  private void compile(String descriptorFolder, String... flags) {
    assertEquals("", javac("app/example/Main.java", descriptorFolder, flags));
  }

  /** Returns the compiler's errors, if it fails. */
  private String javac(String source, String descriptorFolder, String... flags) {
    List<String> arguments = new ArrayList<>(List.of(flags));
    arguments.addAll(List.of("--release=17", "-d", app.toString()));
    arguments.add(SOURCES.resolve(descriptorFolder).resolve("module-info.java").toString());
    arguments.add(SOURCES.resolve(source).toString());
    StringWriter messages = new StringWriter();
    PrintWriter out = new PrintWriter(messages);
    ToolProvider javac = ToolProvider.findFirst("javac").orElseThrow();
    return javac.run(out, out, arguments.toArray(String[]::new)) == 0 ? "" : messages.toString();
  }
}
