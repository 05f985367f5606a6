package org.mariadb.jdbc.nativeblob;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.SqlAssertions.assertNativeBlob;

import com.zaxxer.hikari.HikariDataSource;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.Table;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.transaction.support.TransactionTemplate;

/** Runs the set-ups of docs/drivers.md in real Spring Boot applications, on MariaDB. */
@Tag("server")
class SpringBootTest {
  private static final Database MARIADB = Database.MARIADB_3_TEXT;

  /** Leaves the data source to Boot. */
  @EnableAutoConfiguration
  static class Plain {
    @Bean
    PoolUser poolUser(HikariDataSource pool) {
      return new PoolUser(pool);
    }
  }

  record PoolUser(HikariDataSource pool) {}

  @EnableAutoConfiguration
  static class ProxyOverUrl {
    @Bean
    HikariDataSource pool(DataSourceProperties properties) {
      return newPool(properties);
    }

    @Bean
    @Primary
    DataSource dataSource(HikariDataSource pool) {
      return new TransactionAwareDataSourceProxy(pool);
    }
  }

  @EnableAutoConfiguration
  static class ProxyOverWrapper {
    @Bean
    NativeBlobDataSource pool(DataSourceProperties properties) {
      return new NativeBlobDataSource(newPool(properties));
    }

    @Bean
    @Primary
    DataSource dataSource(NativeBlobDataSource pool) {
      return new TransactionAwareDataSourceProxy(pool);
    }
  }

  /** What the manual warns of. */
  @EnableAutoConfiguration
  static class WrapperOverProxy {
    @Bean
    HikariDataSource pool(DataSourceProperties properties) {
      return newPool(properties);
    }

    @Bean
    @Primary
    DataSource dataSource(HikariDataSource pool) {
      return new NativeBlobDataSource(new TransactionAwareDataSourceProxy(pool));
    }
  }

  @EnableAutoConfiguration
  static class BorrowedPool {
    @Bean(destroyMethod = "")
    DataSource dataSource(DataSourceProperties properties) {
      return new NativeBlobDataSource(newPool(properties));
    }
  }

  @EnableAutoConfiguration
  static class Routing {
    @Bean
    HikariDataSource pool(DataSourceProperties properties) {
      return newPool(properties);
    }

    @Bean
    @Primary
    Router router(HikariDataSource pool) {
      Router router = new Router();
      router.setTargetDataSources(Map.of("tenant", pool));
      return router;
    }

    @Bean
    RouterUser routerUser(Router router) {
      return new RouterUser(router);
    }
  }

  record RouterUser(Router router) {}

  static class Router extends AbstractRoutingDataSource {
    @Override
    protected Object determineCurrentLookupKey() {
      return "tenant";
    }
  }

  @BeforeAll
  static void leaveTheOtherTestsLoggingAlone() {
    System.setProperty("org.springframework.boot.logging.LoggingSystem", "none");
  }

  @Test
  void bootsOwnPoolIsInjectedByItsClass() throws SQLException {
    try (ConfigurableApplicationContext application = start(Plain.class, byUrl())) {
      assertSame(application.getBean(DataSource.class), application.getBean(PoolUser.class).pool());
      assertGivesNativeBlobs(application.getBean(JdbcTemplate.class));
    }
  }

  @Test
  void aRoutingDataSourceIsInjectedByItsClass() throws SQLException {
    try (ConfigurableApplicationContext application = start(Routing.class, byUrl())) {
      assertGivesNativeBlobs(new JdbcTemplate(application.getBean(RouterUser.class).router()));
    }
  }

  @ParameterizedTest
  @ValueSource(classes = {ProxyOverUrl.class, ProxyOverWrapper.class, WrapperOverProxy.class})
  void anInsertIsRolledBackOnlyIfTheWrapperIsBelowTheProxy(Class<?> setUp) throws SQLException {
    try (Table table = new Table(MARIADB, MARIADB.bare(), "LONGBLOB");
        ConfigurableApplicationContext application =
            start(setUp, setUp == ProxyOverUrl.class ? byUrl() : plainUrl())) {
      DataSource proxy = application.getBean(DataSource.class);
      for (int id = 1; id <= 2; id++) {
        String insert = "INSERT INTO " + table.name + " VALUES (" + id + ", 'x')";
        boolean rollsBack = id == 1;
        application
            .getBean(TransactionTemplate.class)
            .executeWithoutResult(
                transaction -> {
                  executeByPlainJdbc(proxy, insert);
                  if (rollsBack) {
                    transaction.setRollbackOnly();
                  }
                });
      }
      JdbcTemplate jdbc = application.getBean(JdbcTemplate.class);
      assertEquals(
          setUp == WrapperOverProxy.class ? List.of(1, 2) : List.of(2),
          jdbc.queryForList("SELECT id FROM " + table.name, Integer.class));
      assertGivesNativeBlobs(jdbc);
    }
  }

  @Test
  void flywayMigratesAsAUserOfItsOwn(@TempDir Path migrations) throws Exception {
    JdbcTemplate admin = new JdbcTemplate(MARIADB.bareDataSource(""));
    admin.execute("CREATE DATABASE migrated");
    admin.execute("CREATE USER migrator@'127.0.0.1' IDENTIFIED BY 'migrator'");
    admin.execute("GRANT ALL ON migrated.* TO migrator@'127.0.0.1'");
    Files.writeString(
        migrations.resolve("V1__note_the_user.sql"),
        "CREATE TABLE author AS SELECT CURRENT_USER() AS name");
    List<String> settings = byUrl();
    settings.set(0, settings.get(0).replace("/db", "/migrated"));
    settings.addAll(
        List.of(
            "spring.flyway.user=migrator",
            "spring.flyway.password=migrator",
            "spring.flyway.locations=filesystem:" + migrations));
    try (ConfigurableApplicationContext application = start(Plain.class, settings)) {
      JdbcTemplate jdbc = application.getBean(JdbcTemplate.class);
      assertEquals("migrator@127.0.0.1", jdbc.queryForObject("SELECT * FROM author", String.class));
      assertGivesNativeBlobs(jdbc);
    }
  }

  @Test
  void shuttingDownClosesAPoolThatOnlyTheWrapperHolds() throws SQLException {
    assertTrue(poolAfterShutdown(ProxyOverWrapper.class).isClosed());
    try (HikariDataSource borrowed = poolAfterShutdown(BorrowedPool.class)) {
      assertFalse(borrowed.isClosed());
    }
  }

  private static HikariDataSource poolAfterShutdown(Class<?> setUp) throws SQLException {
    try (ConfigurableApplicationContext application = start(setUp, plainUrl())) {
      return application.getBean(DataSource.class).unwrap(HikariDataSource.class);
    }
  }

  private static HikariDataSource newPool(DataSourceProperties properties) {
    return properties.initializeDataSourceBuilder().type(HikariDataSource.class).build();
  }

  private static void assertGivesNativeBlobs(JdbcTemplate jdbc) throws SQLException {
    assertNativeBlob(Bytes.of("abc"), jdbc.queryForObject("SELECT _binary'abc'", Blob.class));
  }

  private static void executeByPlainJdbc(DataSource dataSource, String sql) {
    try (Connection connection = dataSource.getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }

  /** The URL comes first, and holds no log-in, which would overrule Flyway's. */
  private static List<String> plainUrl() {
    String url = MARIADB.url();
    return new ArrayList<>(
        List.of(
            "spring.datasource.url=" + url.substring(0, url.indexOf('?')),
            "spring.datasource.username=" + url.replaceAll(".*user=([^&]*).*", "$1"),
            "spring.datasource.password=" + url.replaceAll(".*password=([^&]*).*", "$1")));
  }

  private static List<String> byUrl() {
    List<String> settings = plainUrl();
    settings.set(0, settings.get(0).replace("jdbc:", "jdbc:nativeblob:"));
    settings.add("spring.datasource.driver-class-name=" + NativeBlobDriver.class.getName());
    return settings;
  }

  private static ConfigurableApplicationContext start(Class<?> setUp, List<String> settings) {
    boolean migrates = settings.stream().anyMatch(it -> it.startsWith("spring.flyway."));
    SpringApplication application = new SpringApplication(setUp);
    application.setDefaultProperties(
        Map.of(
            "spring.flyway.enabled",
            migrates,
            "spring.main.banner-mode",
            "off",
            "spring.main.log-startup-info",
            false,
            "spring.main.register-shutdown-hook",
            false,
            "spring.datasource.hikari.maximum-pool-size",
            2));
    return application.run(settings.stream().map(it -> "--" + it).toArray(String[]::new));
  }
}
