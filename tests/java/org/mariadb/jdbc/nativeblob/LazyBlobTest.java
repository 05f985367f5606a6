package org.mariadb.jdbc.nativeblob;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.inParallel;
import static org.mariadb.jdbc.testing.SqlAssertions.assertFreed;
import static org.mariadb.jdbc.testing.SqlAssertions.assertState;

import java.io.IOException;
import java.io.InputStream;
import java.sql.Blob;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import javax.sql.rowset.serial.SerialBlob;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.Table;

/** {@link NativeBlobs#lazy} and the option {@code nativeblob.load=lazy}. */
@Tag("server")
class LazyBlobTest {
  private static final byte[] VALUE = Bytes.random(100_000);

  private interface Use {
    void on(Blob blob) throws Exception;
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "SQLITE") // It has no blobs.
  void readsDoNotLoadAndFollowNativeBlobsRules(Database database) throws Exception {
    try (Table table = new Table(database, "load=lazy", "copy=always");
        NativeBlob model = new NativeBlob(VALUE)) {
      table.store(1, VALUE);
      try (LazyBlob blob = (LazyBlob) table.select(1).getBlob(1)) {
        long end = VALUE.length;
        assertEquals(end, blob.length());
        for (long position : new long[] {1, 70_000, end, end + 1}) {
          for (int length : new int[] {0, 1, 5000, Integer.MAX_VALUE}) {
            assertArrayEquals(model.getBytes(position, length), blob.getBytes(position, length));
            long fitting = Math.min(length, end + 1 - position);
            try (InputStream range = blob.getBinaryStream(position, fitting)) {
              assertArrayEquals(model.getBytes(position, length), range.readAllBytes());
            }
          }
        }
        for (long[] bad : new long[][] {{0, 1}, {end + 2, 0}, {1, -1}, {Long.MAX_VALUE, 2}}) {
          String state =
              assertThrows(SQLException.class, () -> model.getBytes(bad[0], (int) bad[1]))
                  .getSQLState();
          assertState(state, () -> blob.getBytes(bad[0], (int) bad[1]));
          assertThrows(SQLException.class, () -> blob.getBinaryStream(bad[0], bad[1]));
        }
        assertThrows(SQLException.class, () -> blob.getBinaryStream(2, Long.MAX_VALUE));
        assertArrayEquals(VALUE, Bytes.of(blob));
        assertFalse(blob.isLoaded());
        assertEquals(model, blob.load());
      }
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "SQLITE") // It has no blobs.
  void anOpenStreamGoesOnInTheCopyWhichOutlivesTheTransaction(Database database) throws Exception {
    try (Table table = new Table(database, database.bare(), database.blobType)) {
      table.store(1, VALUE);
      try (LazyBlob blob = NativeBlobs.lazy(table.select(1).getBlob(1));
          InputStream in = blob.getBinaryStream()) {
        assertArrayEquals(Arrays.copyOf(VALUE, 10), in.readNBytes(10));
        blob.setBytes(11, Bytes.of("new"));
        assertArrayEquals(VALUE, table.stored(1));
        table.connection.commit();
        assertArrayEquals(Bytes.of("new"), in.readNBytes(3));
        assertArrayEquals(Arrays.copyOfRange(VALUE, 13, VALUE.length), in.readAllBytes());
      }
    }
  }

  @Test
  void everySearchAndWriteLoadsAndReleasesTheSource() throws Exception {
    List<Use> uses =
        List.of(
            blob -> assertEquals(2, blob.position(Bytes.of("bc"), 1)),
            blob -> assertEquals(1, blob.position(blob, 1)),
            blob -> assertEquals(1, blob.setBytes(1, Bytes.of("a"))),
            blob -> assertEquals(1, blob.setBytes(2, Bytes.of("ab"), 1, 1)),
            blob -> blob.setBinaryStream(3).write('c'),
            blob -> blob.truncate(3));
    for (Use use : uses) {
      SerialBlob source = new SerialBlob(Bytes.of("abc"));
      try (LazyBlob blob = NativeBlobs.lazy(source)) {
        use.on(blob);
        assertTrue(blob.isLoaded());
        assertArrayEquals(Bytes.of("abc"), blob.getBytes(1, 10));
        assertThrows(SQLException.class, source::length);
      }
    }
  }

  @Test
  void freeReleasesTheSourceAndCanBeRepeated() throws Exception {
    SerialBlob source = new SerialBlob(VALUE);
    LazyBlob blob = NativeBlobs.lazy(source);
    assertSame(blob, NativeBlobs.lazy(blob));
    InputStream in = blob.getBinaryStream();
    blob.free();
    blob.free();
    assertFreed(blob);
    assertState("0F001", blob::load);
    assertThrows(IOException.class, in::read);
    assertThrows(SQLException.class, source::length);
    assertEquals("LazyBlob[freed]", blob.toString());
  }

  @Test
  void racingThreadsGetOneCopy() throws Exception {
    try (LazyBlob blob = NativeBlobs.lazy(new SerialBlob(Bytes.random(4 << 20)))) {
      NativeBlob[] copies = new NativeBlob[8];
      inParallel(copies.length, thread -> copies[thread] = blob.load());
      for (NativeBlob copy : copies) {
        assertSame(blob.load(), copy);
      }
    }
  }

  @Test
  void aPartlyReadOneWayBlobNeverLoadsAsAShorterOne() throws SQLException {
    Database database = Database.MARIADB_4_TEXT;
    try (Table table = new Table(database, database.bare(), "LONGBLOB");
        Statement statement = table.connection.createStatement()) {
      table.store(1, VALUE);
      statement.setFetchSize(Integer.MIN_VALUE);
      ResultSet row = statement.executeQuery("SELECT data FROM " + table.name);
      assertTrue(row.next());
      try (LazyBlob blob = NativeBlobs.lazy(row.getBlob(1))) {
        assertArrayEquals(Arrays.copyOf(VALUE, 10), blob.getBytes(1, 10));
        assertState("22026", blob::load);
        assertFalse(blob.isLoaded());
      }
    }
  }
}
