package org.mariadb.jdbc.nativeblob;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mariadb.jdbc.testing.SqlAssertions.assertFreed;
import static org.mariadb.jdbc.testing.SqlAssertions.assertNativeBlob;
import static org.mariadb.jdbc.testing.SqlAssertions.assertState;

import com.alibaba.druid.pool.DruidDataSource;
import com.zaxxer.hikari.HikariDataSource;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Lob;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.hibernate.engine.jdbc.proxy.WrappedBlob;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.Table;
import org.springframework.jdbc.core.JdbcTemplate;

/** HikariCP, Spring and Hibernate on MariaDB. */
@Tag("server")
class FrameworksTest {
  private static final Database MARIADB = Database.MARIADB_3_PREPARED;
  private static final byte[] VALUE = Bytes.random(300_000);

  /** Held here because the logging framework would forget the level of a collected logger. */
  private static final Logger HIBERNATE_LOG = Logger.getLogger("org.hibernate");

  @Entity(name = "Attachment")
  static class Attachment {
    @Id int id;

    @Lob
    @Column(length = Integer.MAX_VALUE)
    Blob content;
  }

  @Test
  void aWrappedPoolFreesBlobsWhenAConnectionGoesBack() throws SQLException {
    try (Table table = tableWithValue();
        HikariDataSource pool = pool(MARIADB.url())) {
      DataSource wrapped = new NativeBlobDataSource(pool, Database.options("lifetime=transaction"));
      assertSame(pool, wrapped.unwrap(HikariDataSource.class));
      for (int loan = 0; loan < 2; loan++) {
        Blob blob;
        try (Connection connection = wrapped.getConnection()) {
          blob = NativeBlobs.fetch(connection, table.selectSql(), 1);
          assertArrayEquals(VALUE, Bytes.of(blob));
        }
        assertFreed(blob);
        assertEquals(0, pool.getHikariPoolMXBean().getActiveConnections());
      }
    }
  }

  @Test
  void aPoolOverTheUrlKeepsItsConnectionAfterOurErrors() throws SQLException {
    try (Table table = tableWithValue();
        HikariDataSource pool = pool(MARIADB.url().replace("jdbc:", "jdbc:nativeblob:"))) {
      long session;
      try (Connection connection = pool.getConnection();
          PreparedStatement select = connection.prepareStatement("SELECT ?")) {
        session = connection.unwrap(org.mariadb.jdbc.Connection.class).getThreadId();
        Blob blob = connection.createBlob();
        select.setBlob(1, blob);
        blob.free();
        assertState("0F001", select::executeQuery);
      }
      try (Connection connection = pool.getConnection()) {
        assertEquals(session, connection.unwrap(org.mariadb.jdbc.Connection.class).getThreadId());
        assertNativeBlob(VALUE, NativeBlobs.fetch(connection, table.selectSql(), 1));
      }
    }
  }

  @Test
  void druidsWallFilterMustBeToldTheDatabase() throws SQLException {
    try (Table table = tableWithValue();
        DruidDataSource untold = druid(null);
        DruidDataSource told = druid("mariadb")) {
      assertThrows(IllegalStateException.class, untold::init);
      assertNativeBlob(
          VALUE, new JdbcTemplate(told).queryForObject(table.selectSql(), Blob.class, 1));
    }
  }

  private static DruidDataSource druid(String dbType) throws SQLException {
    DruidDataSource pool = new DruidDataSource();
    pool.setUrl(MARIADB.url().replace("jdbc:", "jdbc:nativeblob:"));
    pool.setDriverClassName(NativeBlobDriver.class.getName());
    pool.setFilters("wall");
    pool.setDbType(dbType);
    return pool;
  }

  @Test
  void springJdbcTemplate() throws SQLException {
    try (Table table = tableWithValue();
        HikariDataSource pool = pool(MARIADB.url())) {
      JdbcTemplate jdbc = new JdbcTemplate(new NativeBlobDataSource(pool));
      Blob blob = jdbc.queryForObject(table.selectSql(), Blob.class, 1);
      String insert = "INSERT INTO " + table.name + " VALUES (?, ?)";
      jdbc.update(insert, 2, blob);
      jdbc.batchUpdate(insert, List.of(new Object[] {3, blob}, new Object[] {4, blob}));
      assertNativeBlob(VALUE, blob);
      for (int id = 2; id <= 4; id++) {
        assertNativeBlob(VALUE, jdbc.queryForObject(table.selectSql(), NativeBlob.class, id));
        assertArrayEquals(VALUE, (byte[]) jdbc.queryForMap(table.selectSql(), id).get("data"));
      }
    }
  }

  @Test
  void hibernatePersistsLoadsAndMergesAShorterValue() throws SQLException {
    try (HikariDataSource pool = pool(MARIADB.url());
        SessionFactory sessions = hibernate(new NativeBlobDataSource(pool));
        NativeBlob original = new NativeBlob(VALUE);
        NativeBlob shorter = new NativeBlob(Bytes.of("shorter"))) {
      Attachment attachment = new Attachment();
      attachment.content = original;
      sessions.inTransaction(session -> session.persist(attachment));

      Attachment detached = sessions.fromSession(session -> session.find(Attachment.class, 0));
      Blob loaded = ((WrappedBlob) detached.content).getWrappedBlob();
      assertNativeBlob(VALUE, loaded);

      detached.content = shorter;
      sessions.inTransaction(session -> session.merge(detached));
      assertArrayEquals(
          Bytes.of("shorter"),
          new JdbcTemplate(pool).queryForObject("SELECT content FROM Attachment", byte[].class));
    }
  }

  private static SessionFactory hibernate(DataSource dataSource) {
    HIBERNATE_LOG.setLevel(Level.WARNING);
    Configuration configuration = new Configuration();
    configuration.getProperties().put("jakarta.persistence.nonJtaDataSource", dataSource);
    return configuration
        .setProperty("hibernate.hbm2ddl.auto", "create-drop")
        .addAnnotatedClass(Attachment.class)
        .buildSessionFactory();
  }

  private static HikariDataSource pool(String url) {
    HikariDataSource pool = new HikariDataSource();
    pool.setJdbcUrl(url);
    pool.setMaximumPoolSize(1);
    return pool;
  }

  private static Table tableWithValue() throws SQLException {
    Table table = new Table(MARIADB, MARIADB.bare(), "LONGBLOB");
    table.store(1, VALUE);
    table.connection.commit();
    return table;
  }
}
