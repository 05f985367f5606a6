package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.mariadb.jdbc.testing.SqlAssertions.assertFreed;
import static org.mariadb.jdbc.testing.SqlAssertions.assertNativeBlob;
import static org.mariadb.jdbc.testing.SqlAssertions.assertState;

import java.lang.ref.WeakReference;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.LazyBlob;
import org.mariadb.jdbc.nativeblob.NativeBlobs;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.SqlAssertions;
import org.mariadb.jdbc.testing.Table;

/** The option {@code nativeblob.lifetime=transaction}. */
@Tag("server")
class LifetimeTest {
  private static final String OPTION = "lifetime=transaction";
  private static final byte[] VALUE = Bytes.everyValue();

  private interface Ending {
    void end(Connection connection) throws SQLException;
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "SQLITE") // It has no blobs to be lazy on.
  void theEndOfATransactionFreesEveryBlobThatTheConnectionGave(Database database)
      throws SQLException {
    List<Ending> endings =
        List.of(Connection::commit, Connection::rollback, c -> c.setAutoCommit(true));
    try (Table table = new Table(database, OPTION, "load=lazy", "copy=always");
        NativeBlob own = new NativeBlob(VALUE)) {
      table.store(1, VALUE);
      for (Ending ending : endings) {
        NativeBlob loaded = ((LazyBlob) table.blob(1)).load();
        LazyBlob held = (LazyBlob) table.blob(1);
        List<Blob> blobs =
            List.of(
                table.connection.createBlob(),
                table.blob(1),
                held,
                held.load(),
                loaded,
                table.select(1).getObject(1, NativeBlob.class),
                NativeBlobs.fetch(table.connection, table.selectSql(), 1));
        System.gc(); // The lazy blob behind "loaded" is gone, and its copy must still be freed.
        ending.end(table.connection);
        blobs.forEach(SqlAssertions::assertFreed);
      }
      assertArrayEquals(VALUE, Bytes.of(own));
    }
  }

  @Test
  void closeAbortAndTheEndOfARequestFreeThem() throws SQLException {
    List<Ending> endings =
        List.of(Connection::close, c -> c.abort(Runnable::run), Connection::endRequest);
    for (Ending ending : endings) {
      try (Connection connection = Database.MARIADB_3_TEXT.wrapped(OPTION)) {
        Blob blob = connection.createBlob();
        ending.end(connection);
        assertFreed(blob);
      }
    }
  }

  @Test
  void aSavepointAndOtherConnectionsFreeNothing() throws SQLException {
    try (Table table = new Table(Database.MARIADB_3_TEXT, OPTION)) {
      table.store(1, VALUE);
      Savepoint savepoint = table.connection.setSavepoint();
      Blob blob = table.blob(1);
      table.connection.rollback(savepoint);
      table.connection.setAutoCommit(false);
      Database.MARIADB_3_TEXT.wrapped(OPTION).close();
      assertNativeBlob(VALUE, blob);
    }
  }

  @Test
  void inAutoCommitModeBlobsLastUntilClose() throws SQLException {
    Blob blob;
    try (Table table = new Table(Database.DERBY_EMBEDDED, OPTION)) {
      table.connection.setAutoCommit(true);
      table.store(1, VALUE);
      blob = table.blob(1);
      table.connection.setAutoCommit(true);
      try (PreparedStatement insert = table.prepareInsert()) {
        insert.setInt(1, 2);
        insert.setBlob(2, blob);
        insert.executeUpdate();
      }
      assertArrayEquals(table.stored(2), Bytes.of(blob));
    }
    assertFreed(blob);
  }

  @Test
  void aFailedCommitKeepsThemForAnotherTry() throws SQLException {
    try (Table table = new Table(Database.POSTGRESQL, OPTION)) {
      table.execute("ALTER TABLE %s ADD UNIQUE (data) DEFERRABLE INITIALLY DEFERRED");
      table.execute("INSERT INTO %s VALUES (1, 7), (2, 7)");
      Blob blob = table.connection.createBlob();
      assertState("23505", table.connection::commit);
      assertEquals(0, blob.length());
      table.connection.rollback();
      assertFreed(blob);
    }
  }

  @Test
  void theConnectionDoesNotKeepDroppedBlobsAlive() throws Exception {
    try (Connection connection = Database.H2.wrapped(OPTION)) {
      WeakReference<Blob> dropped = new WeakReference<>(connection.createBlob());
      for (int i = 0; i < 100 && dropped.get() != null; i++) {
        System.gc();
        Thread.sleep(10);
      }
      assertNull(dropped.get());
    }
  }

  @Test
  void aClosedConnectionCreatesNoBlob() throws SQLException {
    Connection connection = Database.H2.wrapped(OPTION);
    connection.close();
    assertState("08003", connection::createBlob);
  }
}
