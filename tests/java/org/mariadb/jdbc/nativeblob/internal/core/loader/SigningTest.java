package org.mariadb.jdbc.nativeblob.internal.core.loader;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.JAR;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.TEST_CLASSES;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.pathOf;
import static org.mariadb.jdbc.nativeblob.internal.core.loader.Launches.run;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mariadb.jdbc.packaging.BesideConnector;
import org.mariadb.jdbc.testing.ChildJvm;

/** The jar shares a package with Connector/J, and Java wants the same signers for all of one. */
class SigningTest {
  private static final Path CONNECTOR = Launches.locationOf(org.mariadb.jdbc.Driver.class);

  private static Path signedJar;
  private static Path signedConnector;

  @BeforeAll
  static void signBoth(@TempDir Path folder) throws Exception {
    Path keys = folder.resolve("keys.p12");
    signedJar = folder.resolve("nativeblob.jar");
    signedConnector = folder.resolve("connector.jar");
    runTool("keytool", keys, "-genkeypair", "-keyalg", "EC", "-dname", "CN=test", "-alias", "key");
    runTool("jarsigner", keys, "-signedjar", signedJar, JAR, "key");
    runTool("jarsigner", keys, "-signedjar", signedConnector, CONNECTOR, "key");
  }

  @Test
  void bothSignedWithOneKeyWork() throws Exception {
    assertEquals("NativeBlob[3 bytes]\n", start(signedJar, signedConnector).requireSuccess());
  }

  @Test
  void eitherSignedAloneIsRefused() throws Exception {
    for (ChildJvm.Result result :
        List.of(start(signedJar, CONNECTOR), start(JAR, signedConnector))) {
      assertNotEquals(0, result.exitCode());
      assertTrue(
          result.output().contains("NativeBlob\"'s signer information does not match"),
          result.output());
    }
  }

  private static ChildJvm.Result start(Path jar, Path connector) throws Exception {
    return ChildJvm.of(BesideConnector.class).classPath(pathOf(jar, connector, TEST_CLASSES)).run();
  }

  private static void runTool(String name, Path keys, Object... arguments) throws Exception {
    Path tool = Path.of(System.getProperty("java.home"), "bin", name);
    Stream<Object> start = Stream.of(tool, "-keystore", keys, "-storepass", "throwaway");
    run(Stream.concat(start, Stream.of(arguments)).toArray()).requireSuccess();
  }
}
