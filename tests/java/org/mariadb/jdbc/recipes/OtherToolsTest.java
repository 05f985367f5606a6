package org.mariadb.jdbc.recipes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;

import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.instrumentation.jdbc.OpenTelemetryDriver;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import javax.sql.DataSource;
import org.apache.ibatis.annotations.Insert;
import org.apache.ibatis.annotations.Select;
import org.apache.ibatis.datasource.unpooled.UnpooledDataSource;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactoryBuilder;
import org.apache.ibatis.transaction.jdbc.JdbcTransactionFactory;
import org.flywaydb.core.Flyway;
import org.jooq.BindingGetResultSetContext;
import org.jooq.BindingSetStatementContext;
import org.jooq.Converter;
import org.jooq.DSLContext;
import org.jooq.DataType;
import org.jooq.SQLDialect;
import org.jooq.impl.AbstractBinding;
import org.jooq.impl.DSL;
import org.jooq.impl.SQLDataType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.NativeBlobDriver;
import org.mariadb.jdbc.nativeblob.NativeBlobs;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.Jars;
import org.mariadb.jdbc.testing.MariaDbServer;
import org.mariadb.jdbc.testing.Route;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/**
 * MyBatis, jOOQ, Flyway by itself, other wrappers, and one jar that holds ours and the driver's.
 */
@Tag("server")
class OtherToolsTest {
  private static final String TLS_SERVICE =
      "META-INF/services/org.mariadb.jdbc.plugin.TlsSocketPlugin";

  @Test
  void myBatisCopiesStreamAndReaderFieldsLargerThanItsHeap() throws Exception {
    ChildJvm.of(Mapped.class)
        .flags("-Xmx48m")
        .arguments(Manual.urlWithLogin())
        .run()
        .requireSuccess();
  }

  @Test
  void queryForListPutsValuesOnTheHeapAndARowMapperNeedNot() throws Exception {
    JdbcTemplate jdbc = new JdbcTemplate(new DriverManagerDataSource(Manual.urlWithLogin()));
    String sql = "SELECT REPEAT(_binary'v', 500000) AS v";
    assertEquals(byte[].class, jdbc.queryForList(sql).get(0).get("v").getClass());
    assertEquals(
        500_000, jdbc.query(sql, (row, number) -> (NativeBlob) row.getBlob(1)).get(0).length());
  }

  @Test
  void jooqPutsValuesOnTheHeapAndABindingNeedNot() throws Exception {
    DSLContext jooq =
        DSL.using(new DriverManagerDataSource(Manual.urlWithLogin()), SQLDialect.MARIADB);
    String value = "REPEAT(_binary'v', 500000)";
    assertEquals(byte[].class, jooq.fetchValue(DSL.field(value)).getClass());
    DataType<Blob> bound = SQLDataType.OTHER.asConvertedDataType(new ByGetBlob());
    assertEquals(500_000, ((NativeBlob) jooq.fetchValue(DSL.field(value, bound))).length());
  }

  @Test
  void flywayByItselfTakesTheSameUrl() throws Exception {
    Flyway flyway =
        Flyway.configure()
            .dataSource(Manual.url(), "tester", Manual.password())
            .locations("classpath:none")
            .load();
    assertEquals(0, flyway.info().pending().length);
  }

  @Test
  void p6spysPrefixComesFirst() throws Exception {
    System.setProperty("p6spy.config.appender", "com.p6spy.engine.spy.appender.Slf4JLogger");
    String url = Manual.urlWithLogin();
    assertRefused(
        "HY024",
        () -> DriverManager.getConnection(url.replace(":mariadb:", ":p6spy:mariadb:")),
        "jdbc:p6spy:nativeblob:mariadb:");
    try (Connection connection = DriverManager.getConnection(url.replace("jdbc:", "jdbc:p6spy:"))) {
      assertTrue(NativeBlobs.isDirect(connection));
      Route.assertDiverts(connection);
    }
  }

  @Test
  void openTelemetrysDriverGivesTheBareDriversAttributes() throws Exception {
    InMemorySpanExporter spans = InMemorySpanExporter.create();
    OpenTelemetryDriver telemetry = new OpenTelemetryDriver();
    telemetry.setOpenTelemetry(
        OpenTelemetrySdk.builder()
            .setTracerProvider(
                SdkTracerProvider.builder()
                    .addSpanProcessor(SimpleSpanProcessor.create(spans))
                    .build())
            .build());
    OpenTelemetryDriver.addDriverCandidate(new NativeBlobDriver());
    String bare = MariaDbServer.shared().url().replace("jdbc:", "jdbc:otel:");
    for (String url : List.of(bare, bare + "&nativeblob.load=direct")) {
      try (Connection connection = telemetry.connect(url, new Properties())) {
        assertEquals(!url.equals(bare), NativeBlobs.isDirect(connection));
        connection.createStatement().execute("SELECT 1");
      }
    }
    List<Attributes> seen =
        spans.getFinishedSpanItems().stream().map(SpanData::getAttributes).toList();
    assertEquals(List.of(seen.get(0), seen.get(0)), seen);
    assertTrue(seen.get(0).toString().contains("mariadb"), seen::toString);
  }

  @Test
  void aMergedJarSpeaksTlsIfItsServiceFilesAreJoinedAndElseSaysSo(@TempDir Path merged)
      throws Exception {
    for (String jar : List.of(Jars.named("jar"), Jars.of(org.mariadb.jdbc.Driver.class))) {
      try (JarFile parts = new JarFile(jar)) {
        for (JarEntry entry :
            parts.stream()
                .filter(
                    it ->
                        !it.isDirectory() && !it.getName().matches("META-INF/(versions/.*|[^/]*)"))
                .toList()) {
          Path file = merged.resolve(entry.getName());
          Files.createDirectories(file.getParent());
          Files.write(
              file,
              parts.getInputStream(entry).readAllBytes(),
              StandardOpenOption.CREATE,
              StandardOpenOption.APPEND);
        }
      }
    }
    ChildJvm child =
        ChildJvm.of(Connects.class)
            .classPath(Jars.join(merged.toString(), Jars.of(Connects.class)))
            .arguments(Route.direct(Route.MARIADB_TLS.url()));
    child.run().requireSuccess();

    Files.write(
        merged.resolve(TLS_SERVICE),
        Files.readAllLines(merged.resolve(TLS_SERVICE)).stream()
            .filter(it -> !it.contains("nativeblob"))
            .toList());
    String output = child.run().output();
    assertTrue(output.contains("join the files named " + TLS_SERVICE), output);
  }

  /** Each of these reads our service files. */
  @ParameterizedTest
  @ValueSource(strings = {"connector2", "connector3", "connector4"})
  void aPlainUrlWithTlsIsUnharmedByOurJar(String driver) throws Exception {
    ChildJvm.of(Connects.class)
        .classPath(Jars.join(Jars.named("jar"), Jars.named(driver), Jars.of(Connects.class)))
        .arguments(
            MariaDbServer.secure().url()
                + "&tlsSocketType=DEFAULT"
                + (driver.endsWith("2")
                    ? "&useSsl=true&trustServerCertificate=true"
                    : "&sslMode=trust"))
        .run()
        .requireSuccess();
  }

  @SuppressWarnings("serial")
  static final class ByGetBlob extends AbstractBinding<Object, Blob> {
    @Override
    public Converter<Object, Blob> converter() {
      return Converter.of(Object.class, Blob.class, Blob.class::cast, blob -> blob);
    }

    @Override
    public void set(BindingSetStatementContext<Blob> context) throws SQLException {
      context.statement().setBlob(context.index(), context.value());
    }

    @Override
    public void get(BindingGetResultSetContext<Blob> context) throws SQLException {
      context.value(context.resultSet().getBlob(context.index()));
    }
  }

  static final class Connects {
    private Connects() {}

    public static void main(String[] arguments) throws SQLException {
      DriverManager.getConnection(arguments[0]).close();
    }
  }

  public static final class Attachment {
    public int id;
    public InputStream content;
    public Reader text;
  }

  public interface Attachments {
    @Select("SELECT id, content, text FROM attachment WHERE id = #{id}")
    Attachment find(int id);

    @Insert("INSERT INTO attachment VALUES (#{id}, #{content}, #{text})")
    void add(Attachment attachment);
  }

  static final class Mapped {
    private static final int LENGTH = 60_000_000;

    private Mapped() {}

    public static void main(String[] arguments) throws Exception {
      DataSource source =
          new UnpooledDataSource(
              "org.mariadb.jdbc.nativeblob.NativeBlobDriver", arguments[0], new Properties());
      Configuration configuration =
          new Configuration(new Environment("shop", new JdbcTransactionFactory(), source));
      configuration.addMapper(Attachments.class);
      try (SqlSession session =
          new SqlSessionFactoryBuilder().build(configuration).openSession(true)) {
        session
            .getConnection()
            .createStatement()
            .execute(
                "CREATE TEMPORARY TABLE attachment (id INT, content LONGBLOB, text LONGTEXT) SELECT 1 AS id, REPEAT('b', %1$d) AS content, REPEAT('t', %1$d) AS text"
                    .formatted(LENGTH));
        Attachments attachments = session.getMapper(Attachments.class);
        Attachment copy = attachments.find(1);
        copy.id = 2;
        attachments.add(copy);
        Attachment loaded = attachments.find(2);
        assertEquals(LENGTH, loaded.content.transferTo(OutputStream.nullOutputStream()));
        assertEquals(LENGTH, loaded.text.transferTo(Writer.nullWriter()));
      }
    }
  }
}
