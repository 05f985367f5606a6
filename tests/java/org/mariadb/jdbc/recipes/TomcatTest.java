package org.mariadb.jdbc.recipes;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.apache.catalina.Context;
import org.apache.catalina.startup.Tomcat;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.Jars;

/** A web application with both jars in WEB-INF/lib. */
@Tag("server")
class TomcatTest {
  @Test
  void connectsAlsoAfterAReloadAndPinsNoClassLoader(@TempDir Path base) throws Exception {
    Path lib = Files.createDirectories(base.resolve("shop/WEB-INF/lib"));
    Files.copy(Path.of(Jars.named("jar")), lib.resolve("nativeblob.jar"));
    Files.copy(Path.of(Jars.of(org.mariadb.jdbc.Driver.class)), lib.resolve("driver.jar"));
    String servlet = Shop.class.getName().replace('.', '/') + ".class";
    Path copy = base.resolve("shop/WEB-INF/classes").resolve(servlet);
    Files.createDirectories(copy.getParent());
    Files.copy(Path.of(Jars.of(Shop.class), servlet), copy);
    ChildJvm.of(Host.class)
        .classPath(
            Jars.join(
                Jars.of(Host.class),
                Jars.of(Tomcat.class),
                Jars.of(jakarta.annotation.Resource.class)))
        .flags(
            "-Durl=" + Manual.urlWithLogin(),
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "-XX:SoftRefLRUPolicyMSPerMB=0")
        .arguments(base.toString(), Shop.class.getName())
        .run()
        .requireSuccess();
  }

  /** Answers with what a large value comes as, which it forgets. */
  public static final class Shop extends HttpServlet {
    private static final long serialVersionUID = 1;

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      try {
        Class.forName("org.mariadb.jdbc.nativeblob.NativeBlobDriver"); // As a pool does.
        try (Connection connection = DriverManager.getConnection(System.getProperty("url"));
            ResultSet row =
                connection.createStatement().executeQuery("SELECT REPEAT(_binary'v', 500000)")) {
          row.next();
          response.getWriter().print(row.getBlob(1));
        }
      } catch (ClassNotFoundException | SQLException e) {
        throw new IOException(e);
      }
    }
  }

  static final class Host {
    private Host() {}

    public static void main(String[] arguments) throws Exception {
      Thread.setDefaultUncaughtExceptionHandler(
          (thread, e) -> {
            e.printStackTrace();
            System.exit(9);
          });
      DriverManager
          .getDrivers(); // As Tomcat's default server.xml has it do, before any application starts.
      Tomcat tomcat = new Tomcat();
      tomcat.setBaseDir(arguments[0]);
      tomcat.setPort(0);
      tomcat.getConnector().setProperty("address", "127.0.0.1");
      Context shop = tomcat.addContext("", arguments[0] + "/shop");

      tomcat.start();
      List<WeakReference<ClassLoader>> loaders = new ArrayList<>();
      for (int round = 0; round < 3; round++) {
        Tomcat.addServlet(shop, "shop", arguments[1]);
        shop.addServletMappingDecoded("/", "shop");
        try (InputStream in =
            URI.create("http://127.0.0.1:" + tomcat.getConnector().getLocalPort())
                .toURL()
                .openStream()) {
          String answer = new String(in.readAllBytes(), UTF_8);
          if (!answer.equals("NativeBlob[500000 bytes]")) {
            System.out.println(answer);
            System.exit(1);
          }
        }
        loaders.add(new WeakReference<>(shop.getLoader().getClassLoader()));
        shop.reload();
      }
      for (int tries = 0;
          tries < 300 && loaders.stream().anyMatch(it -> it.get() != null);
          tries++) {
        System.gc();
        Thread.sleep(100);
      }
      System.exit((int) loaders.stream().filter(it -> it.get() != null).count());
    }
  }
}
