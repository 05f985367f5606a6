package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.SqlAssertions.assertState;

import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.Table;
import org.mariadb.jdbc.testing.UnknownDriver;

/** Text on its way out of each database. */
@Tag("server")
public class TextReadingTest {
  private static final String SHORT = "naïve € 語 \uD83D\uDE00";
  private static final String LONG =
      "é" + "\uD83D\uDE00".repeat(15_000) + "?".repeat(20_001) + SHORT;
  private static final List<String> SAMPLES = Arrays.asList("", SHORT, LONG, null);

  /** The body of Derby's procedure. */
  public static void echo(Clob source, Clob[] target) throws SQLException {
    target[0] = source == null ? null : NativeClob.copyOf(source);
  }

  @ParameterizedTest
  @EnumSource
  void aNativeClobHasTheStoredText(Database database) throws SQLException {
    for (String type : List.of(database.clobType(), "VARCHAR(100)")) {
      try (Table table = new Table(database, database.wrapped("load=lazy"), type)) {
        int id = 0;
        for (String text : type.startsWith("VARCHAR") ? Arrays.asList(SHORT, null) : SAMPLES) {
          store(table, ++id, text);
          // Derby's client loses the pairs that lie between the pieces in which it fetches.
          boolean bareIsRight = database != Database.DERBY_CLIENT || !LONG.equals(text);
          assertEquals(bareIsRight, Objects.equals(text, table.select(id).getString(1)));
          assertNativeClob(text, table.select(id).getObject(1, NativeClob.class));
          ResultSet row = table.select(id);
          assertNativeClob(text, row.getObject("data", NativeClob.class));
          assertEquals(text == null, row.wasNull());
        }
      }
    }
  }

  @Test
  void aPostgresLargeObjectGivesItsTextAndNotItsNumber() throws SQLException {
    try (Table table = new Table(Database.POSTGRESQL)) {
      table.store(1, Bytes.of(SHORT));
      assertNativeClob(SHORT, table.select(1).getObject(1, NativeClob.class));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"getClob|getCharacterStream", "getClob|getString", "getCharacterStream|getString"})
  void anyOneGetterOfAnUnknownDriverIsEnough(String lacking) throws SQLException {
    Connection foreign = UnknownDriver.lacking(lacking, Database.H2.bare());
    try (Table table = new Table(Database.H2, Wrappers.wrap(foreign), "CLOB")) {
      store(table, 1, SHORT);
      store(table, 2, null);
      assertNativeClob(SHORT, table.select(1).getObject(1, NativeClob.class));
      assertNativeClob(null, table.select(2).getObject(1, NativeClob.class));
    }
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"POSTGRESQL", "SQLITE"})
  void getClobAndCreateClobStayTheDrivers(Database database) throws SQLException {
    try (Table table = new Table(database, database.wrapped("copy=always"), database.clobType())) {
      store(table, 1, SHORT);
      assertFalse(table.select(1).getClob(1) instanceof NativeClob);
      assertEquals(
          Wrappers.driverOf(table.connection).createClob().getClass(),
          table.connection.createClob().getClass());
    }
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"H2", "POSTGRESQL", "SQLITE"})
  void anOutParameterGivesOne(Database database) throws SQLException {
    try (Table table = new Table(database)) {
      String body =
          database.name().startsWith("DERBY")
              ? "LANGUAGE JAVA PARAMETER STYLE JAVA EXTERNAL NAME '"
                  + getClass().getName()
                  + ".echo'"
              : "SET target = source";
      String type = database.clobType();
      table.execute(
          "CREATE PROCEDURE echo_%s(IN source " + type + ", OUT target " + type + ") " + body);
      try (CallableStatement call =
          table.connection.prepareCall("{call echo_" + table.name + "(?, ?)}")) {
        call.registerOutParameter(2, Types.CLOB);
        for (String text : SAMPLES) {
          try (NativeClob clob = text == null ? null : new NativeClob(text)) {
            call.setObject(1, clob, Types.CLOB);
            call.execute();
          }
          assertNativeClob(text, call.getObject(2, NativeClob.class));
          assertNativeClob(text, call.getObject(2, NativeClob.class));
          if (database.isMariaDbServer()) {
            assertNativeClob(text, call.getObject("target", NativeClob.class));
          }
        }
      }
    }
  }

  @Test
  void soDoesOneOfADriverThatHasOnlyGetString() throws SQLException {
    try (Connection connection = Database.POSTGRESQL.wrapped();
        CallableStatement call = connection.prepareCall("{? = call reverse('€é')}")) {
      call.registerOutParameter(1, Types.VARCHAR);
      call.execute();
      assertNativeClob("é€", call.getObject(1, NativeClob.class));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MARIADB_3_TEXT", "DERBY_EMBEDDED", "SQLITE"})
  void theTransactionFreesThoseThatTheConnectionGave(Database database) throws SQLException {
    Connection connection = database.wrapped("lifetime=transaction");
    try (Table table = new Table(database, connection, database.clobType());
        NativeClob own = new NativeClob(SHORT);
        PreparedStatement insert = table.prepareInsert()) {
      insert.setInt(1, 1);
      insert.setClob(2, own);
      insert.executeUpdate();
      NativeClob read = table.select(1).getObject(1, NativeClob.class);
      assertEquals(own, read);
      connection.commit();
      assertState("0F001", read::length);
      assertEquals(SHORT.length(), own.length());
    }
  }

  private static void store(Table table, int id, String text) throws SQLException {
    try (PreparedStatement insert = table.prepareInsert()) {
      insert.setInt(1, id);
      insert.setString(2, text);
      insert.executeUpdate();
    }
  }

  private static void assertNativeClob(String expected, NativeClob actual) throws SQLException {
    if (expected == null) {
      assertNull(actual);
      return;
    }
    try (actual) {
      assertEquals(expected.length(), actual.length());
      assertTrue(expected.equals(actual.getSubString(1, expected.length())));
    }
  }
}
