package org.mariadb.jdbc.demo;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.util.HexFormat;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.MariaDbServer;

@Tag("server")
class DemoTest {
  @TempDir Path folder;

  @Test
  void carriesAFileThroughDerbyAndLeavesNothingBehind() throws Exception {
    Path file = Files.writeString(folder.resolve("café au lait.txt"), "un café, deux cafés");
    String output = demo(file.toString(), "--find", "café").requireSuccess();

    assertReturned(file, output);
    assertTrue(output.contains("Apache Derby") && output.contains("at positions 4, 16"), output);
    assertArrayEquals(new String[] {"café au lait.txt"}, folder.toFile().list());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 20 << 20})
  void carriesAFileThroughMariaDbAndDropsItsTable(int size) throws Exception {
    byte[] bytes = new byte[size];
    new SplittableRandom(1).nextBytes(bytes);
    Path file = Files.write(folder.resolve("random"), bytes);
    String url = MariaDbServer.shared().url();

    assertReturned(file, demo("--url", url, file.toString()).requireSuccess());
    try (Connection connection = DriverManager.getConnection(url);
        ResultSet tables =
            connection.getMetaData().getTables(null, null, "nativeblob_demo%", null)) {
      assertFalse(tables.next());
    }
  }

  @Test
  void aBadFileOrArgumentGetsOneLine() throws Exception {
    assertOneLine("no such file", demo(folder.resolve("absent").toString()));
    assertOneLine("it is a folder", demo(folder.toString()));
    assertOneLine("--find needs a value", demo("--find"));
    assertOneLine("Unexpected argument --ulr", demo("--ulr=jdbc:mariadb://?password=hunter2"));
  }

  @Test
  void anUnreachableServerGetsOneLineWithoutThePassword() throws Exception {
    // Bound but not listening, so the port is ours and refuses every connection.
    try (Socket closed = new Socket()) {
      closed.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      String rest = "://127.0.0.1:" + closed.getLocalPort() + "/db?password=hunter2";
      assertOneLine("Cannot connect", demo("--url", "jdbc:mariadb" + rest));
      assertOneLine("No suitable driver", demo("--url", "jdbc:unknown" + rest));
    }
  }

  private ChildJvm.Result demo(String... arguments) throws Exception {
    return ChildJvm.of(Demo.class).flags("-Djava.io.tmpdir=" + folder).arguments(arguments).run();
  }

  private static void assertReturned(Path file, String output) throws Exception {
    byte[] digest = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file));
    assertTrue(output.contains("SHA-256 after   " + HexFormat.of().formatHex(digest)), output);
  }

  private static void assertOneLine(String expected, ChildJvm.Result result) {
    assertEquals(1, result.exitCode());
    assertEquals(1, result.output().lines().count(), result.output());
    assertTrue(result.output().contains(expected), result.output());
    assertFalse(result.output().contains("hunter2"));
  }
}
