package org.mariadb.jdbc.recipes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.Lob;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import javax.sql.DataSource;
import javax.sql.rowset.serial.SerialBlob;
import javax.sql.rowset.serial.SerialClob;
import org.hibernate.cfg.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.Jars;
import org.mariadb.jdbc.testing.MariaDbServer;

/** Every Hibernate reads our service file. It must help 6, and leave all else as it is. */
@Tag("slow")
class HibernateVersionsTest {
  private static final String TESTS = Jars.of(HibernateVersionsTest.class);
  private static final String CONNECTOR = Jars.of(org.mariadb.jdbc.Driver.class);

  @ParameterizedTest
  @ValueSource(strings = {"hibernate60", "hibernate66", "hibernate7"})
  void ourValuesStayOffTheHeap(String hibernate) throws Exception {
    String classPath = Jars.join(TESTS, Jars.named("jar"), CONNECTOR, Jars.named(hibernate));
    assertTrue(
        run(Large.class, classPath, Manual.urlWithLogin())
            .contains("renamed " + Large.LENGTH + " " + Large.LENGTH));
  }

  /** As in a server that shares the driver and our other two jars between its applications. */
  @ParameterizedTest
  @ValueSource(strings = {"hibernate66", "hibernate7"})
  void soTheyDoWithOnlyThePluginBesideHibernate(String hibernate) throws Exception {
    String shared = Jars.join(Jars.named("coreJar"), Jars.named("jdbcJar"), CONNECTOR);
    String application = Jars.join(TESTS, Jars.named("hibernateJar"), Jars.named(hibernate));
    String output =
        ChildJvm.of(Server.class)
            .classPath(TESTS)
            .flags("-Xmx64m", "-XX:TieredStopAtLevel=1")
            .arguments(Manual.urlWithLogin(), shared, application)
            .run()
            .requireSuccess();
    assertTrue(output.contains("renamed " + Large.LENGTH + " " + Large.LENGTH));
  }

  @ParameterizedTest
  @CsvSource({
    "hibernate5, mariadb",
    "hibernate66, mariadb",
    "hibernate66, h2",
    "hibernate7, mariadb"
  })
  void otherValuesAreBoundAsWithoutOurJar(String hibernate, String database) throws Exception {
    String url =
        database.equals("h2") ? "jdbc:h2:mem:lobs;DB_CLOSE_DELAY=-1" : MariaDbServer.shared().url();
    String application =
        Jars.join(TESTS, CONNECTOR, Jars.of(org.h2.Driver.class), Jars.named(hibernate));
    List<String> calls =
        run(Small.class, TESTS, url, application, Jars.named("jar"))
            .lines()
            .filter(it -> it.startsWith("calls "))
            .toList();
    assertEquals(Collections.nCopies(3, calls.get(0)), calls);
    assertTrue(calls.get(0).contains("set"), calls::toString);
  }

  private static String run(Class<?> program, String classPath, String... arguments)
      throws Exception {
    return ChildJvm.of(program)
        .classPath(classPath)
        .flags(program == Large.class ? "-Xmx64m" : "-Xmx256m", "-XX:TieredStopAtLevel=1")
        .arguments(arguments)
        .run()
        .requireSuccess();
  }

  @Entity(name = "Paper")
  public static class Paper {
    @Id int id;
    String name;

    @Lob
    @Column(length = Integer.MAX_VALUE)
    Blob content;

    @Lob
    @Column(length = Integer.MAX_VALUE)
    Clob text;

    static EntityManagerFactory connect(String key, Object value) {
      Configuration configuration = new Configuration().addAnnotatedClass(Paper.class);
      configuration.getProperties().put(key, value);
      configuration.getProperties().put("hibernate.hbm2ddl.auto", "create-drop");
      return configuration.buildSessionFactory();
    }

    static void inTransaction(EntityManagerFactory factory, Consumer<EntityManager> work) {
      EntityManager entities = factory.createEntityManager();
      entities.getTransaction().begin();
      work.accept(entities);
      entities.getTransaction().commit();
      entities.close();
    }
  }

  static final class Large {
    static final int LENGTH = 70 << 20;

    private Large() {}

    public static void main(String[] arguments) throws Exception {
      Paper paper = new Paper();
      paper.content = new NativeBlob();
      paper.content.setBytes(LENGTH, new byte[] {1});
      // Hibernate could not send these twice if they were streams of its own.
      paper.text =
          NativeClob.fromReader(new InputStreamReader(paper.content.getBinaryStream(), UTF_8));
      EntityManagerFactory factory = Paper.connect("hibernate.connection.url", arguments[0]);
      Paper.inTransaction(
          factory,
          entities -> {
            entities.persist(paper);
            entities.flush();
            paper.name = "first";
          });
      Paper.inTransaction(factory, entities -> entities.find(Paper.class, 0).name = "renamed");
      Paper loaded = factory.createEntityManager().find(Paper.class, 0);
      System.out.println(loaded.name + " " + loaded.content.length() + " " + loaded.text.length());
      System.exit(0);
    }
  }

  /**
   * Prints the setters that Hibernate calls: without our jar, with it, and with it in a parent
   * loader, as the manual has it.
   */
  public static final class Small implements Consumer<String> {
    private final List<String> calls = new ArrayList<>();

    /** Takes a URL, the application's class path, and our jar. */
    public static void main(String[] arguments) throws Exception {
      ClassLoader platform = ClassLoader.getPlatformClassLoader();
      for (ClassLoader loader :
          List.of(
              Server.loader(arguments[1], platform),
              Server.loader(Jars.join(arguments[1], arguments[2]), platform),
              Server.loader(
                  arguments[1], Server.loader(withoutServiceFile(arguments[2]), platform)))) {
        Thread.currentThread().setContextClassLoader(loader);
        Object program = loader.loadClass(Small.class.getName()).getConstructor().newInstance();
        program.getClass().getMethod("accept", String.class).invoke(program, arguments[0]);
      }
    }

    @Override
    public void accept(String url) {
      try {
        Driver driver =
            ServiceLoader.load(Driver.class).stream()
                .filter(
                    it ->
                        url.contains(it.type().getName().split("\\.", -1)[1])
                            && !it.type().getName().contains("nativeblob"))
                .findFirst()
                .orElseThrow()
                .get();
        EntityManagerFactory factory =
            Paper.connect(
                "hibernate.connection.datasource",
                spy(
                    DataSource.class,
                    (method, unused) ->
                        method.getName().equals("getConnection")
                            ? driver.connect(url, new Properties())
                            : null));
        Paper paper = new Paper();
        paper.content = new SerialBlob(new byte[] {1, 2, 3});
        paper.text = new SerialClob("text".toCharArray());
        Paper.inTransaction(factory, entities -> entities.persist(paper));
        Paper.inTransaction(factory, entities -> entities.find(Paper.class, 0).name = "renamed");
        factory.close();
        System.out.println("calls " + calls);
      } catch (SQLException e) {
        throw new AssertionError(e);
      }
    }

    private interface Target {
      Object call(Method method, Object[] arguments) throws Exception;
    }

    private <T> T spy(Class<T> type, Target target) {
      InvocationHandler handler =
          (proxy, method, arguments) -> {
            if (type == PreparedStatement.class && method.getName().startsWith("set")) {
              calls.add(method.getName());
            }
            try {
              Object result = target.call(method, arguments);
              Class<?> returned = method.getReturnType();
              return returned == Connection.class || returned == PreparedStatement.class
                  ? spy(returned, (next, values) -> next.invoke(result, values))
                  : result;
            } catch (InvocationTargetException e) {
              throw e.getCause();
            }
          };
      return type.cast(
          Proxy.newProxyInstance(Small.class.getClassLoader(), new Class<?>[] {type}, handler));
    }

    private static String withoutServiceFile(String jar) throws IOException {
      Path copy =
          Files.copy(
              Path.of(jar),
              Files.createTempFile("nativeblob", ".jar"),
              StandardCopyOption.REPLACE_EXISTING);
      copy.toFile().deleteOnExit();
      try (FileSystem entries = FileSystems.newFileSystem(copy)) {
        Files.delete(entries.getPath("META-INF/services/org.hibernate.boot.model.TypeContributor"));
      }
      return copy.toString();
    }
  }

  /** Takes a URL, the shared class path and the application's. */
  static final class Server {
    private Server() {}

    public static void main(String[] arguments) throws Exception {
      ClassLoader application =
          loader(arguments[2], loader(arguments[1], ClassLoader.getPlatformClassLoader()));
      Thread.currentThread().setContextClassLoader(application);
      Method main =
          application
              .loadClass(Server.class.getName().replace("Server", "Large"))
              .getMethod("main", String[].class);
      main.setAccessible(true);
      main.invoke(null, (Object) arguments);
    }

    static ClassLoader loader(String classPath, ClassLoader parent) throws IOException {
      List<URL> urls = new ArrayList<>();
      for (String entry : classPath.split(File.pathSeparator, -1)) {
        urls.add(Path.of(entry).toUri().toURL());
      }
      return new URLClassLoader(urls.toArray(URL[]::new), parent);
    }
  }
}
