package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.SqlAssertions.assertState;

import java.io.StringReader;
import java.sql.JDBCType;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.SetterBench.Outcome;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.Table;

/** Text on its way into each database. */
@Tag("server")
class TextWritingTest {
  /** A pair lies across every even offset, and so across the first edge of any driver's buffer. */
  private static final String PAIRS = "é" + "\uD83D\uDE00".repeat(10_000);

  private interface Setter {
    void set(PreparedStatement insert, NativeClob value) throws SQLException;
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"POSTGRESQL", "MARIADB_4_LARGE_PACKETS", "DERBY_CLIENT"})
  void everySetterKeepsEverySurrogatePairOfAClob(Database database) throws Exception {
    List<JDBCType> types = List.of(JDBCType.CLOB, JDBCType.LONGNVARCHAR);
    try (SetterBench bench = new SetterBench(database, ValueKind.CLOB, database.clobType())) {
      for (Class<?> api : bench.apis()) {
        for (Overload call : Overload.all(api, NativeClob.class, types, new Random(1))) {
          if (call.length() == null || call.length() > PAIRS.length()) {
            assertEquals(new Outcome(false, PAIRS), bench.run(call, PAIRS, true), call.toString());
          }
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(MARIADB|MYSQL).*")
  void soDoesEverySetterOfAReaderByIndex(Database database) throws Exception {
    List<Overload> calls = new ArrayList<>();
    for (Overload call :
        Overload.all(
            PreparedStatement.class, StringReader.class, List.of(JDBCType.CLOB), new Random(1))) {
      if (call.length() == null || call.length() > PAIRS.length()) {
        calls.add(
            call.length() == null
                ? call
                : new Overload(call.method(), call.type(), PAIRS.length()));
      }
    }
    assertEquals(9 + 5, calls.size());
    try (Table table = table(database);
        PreparedStatement insert = table.prepareInsert()) {
      int id = 0;
      for (Overload call : calls) {
        insert.setInt(1, ++id);
        call.make(insert, new StringReader(PAIRS));
        insert.executeUpdate();
        assertTrue(PAIRS.equals(stored(table, id)), call.toString());
      }
    }
  }

  @Test
  void theBareDriverLosesAPairThatTwoReadsShare() throws SQLException {
    Database database = Database.MARIADB_3_TEXT;
    try (Table table = new Table(database, database.bare(), database.clobType());
        PreparedStatement insert = table.prepareInsert()) {
      insert.setInt(1, 1);
      insert.setCharacterStream(2, new StringReader(PAIRS));
      insert.executeUpdate();
      assertEquals("??", stored(table, 1).substring(4095, 4097));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aClobBoundOnceServesEveryExecutionAndBatch(Database database) throws SQLException {
    try (Table table = table(database);
        NativeClob clob = new NativeClob(PAIRS);
        PreparedStatement insert = table.prepareInsert()) {
      int id = 0;
      for (Setter setter : setters(database)) {
        setter.set(insert, clob);
        for (int round = 0; round < 2; round++) {
          insert.setInt(1, ++id);
          insert.executeUpdate();
        }
        for (int entry = 0; entry < 2; entry++) {
          insert.setInt(1, ++id);
          insert.addBatch();
        }
        insert.executeBatch();
      }
      for (; id > 0; id--) {
        assertTrue(PAIRS.equals(stored(table, id)), "row " + id);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aFreedClobIsAnErrorThatSparesTheConnection(Database database) throws SQLException {
    try (Table table = table(database);
        PreparedStatement insert = table.prepareInsert()) {
      for (Setter setter : setters(database)) {
        NativeClob clob = new NativeClob(PAIRS);
        insert.setInt(1, 1);
        setter.set(insert, clob);
        clob.free();
        assertState("0F001", insert::addBatch);
        assertState("0F001", insert::executeUpdate);
        assertState("0F001", () -> setter.set(insert, clob));
        assertEquals(0, table.rowCount());
      }
    }
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"H2", "POSTGRESQL"})
  void aClobIsStoredAsItIsAtExecutionOrAtAddBatch(Database database) throws SQLException {
    try (Table table = table(database)) {
      int id = 0;
      for (Setter setter : setters(database)) {
        try (NativeClob clob = new NativeClob("old");
            PreparedStatement insert = table.prepareInsert()) {
          insert.setInt(1, ++id);
          setter.set(insert, clob);
          clob.setString(1, "né and longer");
          insert.executeUpdate();
          assertEquals("né and longer", stored(table, id));

          insert.setInt(1, ++id);
          insert.addBatch();
          clob.truncate(2);
          insert.executeBatch();
          assertEquals("né and longer", stored(table, id));
        }
      }
    }
  }

  /** PostgreSQL's setClob makes a large object, which a text column cannot hold. */
  private static List<Setter> setters(Database database) {
    List<Setter> setters = new ArrayList<>();
    setters.add((insert, value) -> insert.setNClob(2, value));
    setters.add((insert, value) -> insert.setObject(2, value, Types.LONGVARCHAR));
    if (database != Database.POSTGRESQL) {
      setters.add((insert, value) -> insert.setClob(2, value));
    }
    return setters;
  }

  private static Table table(Database database) throws SQLException {
    return new Table(database, database.wrapped(), database.clobType());
  }

  private static String stored(Table table, int id) throws SQLException {
    try (ResultSet row = table.select(id)) {
      if (!row.getStatement().getConnection().getMetaData().getURL().startsWith("jdbc:derby://")) {
        return row.getString(1);
      }
      // The getString of Derby's client loses pairs itself.
      try (NativeClob clob = row.getObject(1, NativeClob.class)) {
        return clob.getSubString(1, (int) clob.length());
      }
    }
  }
}
