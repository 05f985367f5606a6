package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import static org.junit.jupiter.api.Assertions.assertNull;
import static org.mariadb.jdbc.testing.SqlAssertions.assertNativeBlob;
import static org.mariadb.jdbc.testing.SqlAssertions.assertState;

import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Database;

/** Blobs as the IN and OUT parameters of stored procedures. */
@Tag("server")
public class CallableStatementTest {
  private static final byte[] VALUE = Bytes.random(100_000);

  @BeforeAll
  static void createProcedures() throws SQLException {
    try (Connection mariaDb = Database.MARIADB_3_TEXT.bare();
        Statement statement = mariaDb.createStatement()) {
      statement.execute(
          "CREATE OR REPLACE PROCEDURE echo(IN source LONGBLOB, OUT target LONGBLOB)"
              + " SET target = source");
    }
    try (Connection hsqldb = Database.HSQLDB.bare();
        Statement statement = hsqldb.createStatement()) {
      statement.execute(
          "CREATE PROCEDURE echo(IN source BLOB, OUT target BLOB) SET target = source");
    }
    for (Database database : List.of(Database.DERBY_EMBEDDED, Database.DERBY_CLIENT)) {
      try (Connection derby = database.bare();
          Statement statement = derby.createStatement()) {
        statement.execute(
            "CREATE PROCEDURE echo(IN source BLOB, OUT target BLOB) LANGUAGE JAVA PARAMETER STYLE"
                + " JAVA EXTERNAL NAME '"
                + CallableStatementTest.class.getName()
                + ".echo'");
      }
    }
  }

  /** The body of Derby's procedure. */
  public static void echo(Blob source, Blob[] target) throws SQLException {
    target[0] = source == null ? null : new NativeBlob(Bytes.of(source));
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"H2", "POSTGRESQL", "SQLITE"})
  void parametersByIndex(Database database) throws SQLException {
    try (Connection connection = database.wrapped();
        CallableStatement call = connection.prepareCall("{call echo(?, ?)}")) {
      connection.setAutoCommit(false);
      call.registerOutParameter(2, Types.BLOB);
      for (byte[] value : Bytes.samples()) {
        try (NativeBlob blob = value == null ? null : new NativeBlob(value)) {
          if (blob == null) {
            call.setNull(1, Types.BLOB);
          } else {
            call.setBlob(1, blob);
          }
          call.execute();
        }
        assertNativeBlob(value, call.getBlob(2));
        assertNativeBlob(value, call.getObject(2, Blob.class));
        assertNativeBlob(value, call.getObject(2, NativeBlob.class));
      }
      connection.rollback();
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(MARIADB|MYSQL).*")
  void parametersByName(Database database) throws SQLException {
    try (Connection connection = database.wrapped();
        NativeBlob blob = new NativeBlob(VALUE);
        CallableStatement call = connection.prepareCall("{call echo(?, ?)}")) {
      call.registerOutParameter("target", Types.BLOB);
      call.setBlob("source", blob);
      for (int round = 0; round < 2; round++) {
        call.execute();
        assertNativeBlob(VALUE, call.getBlob("target"));
      }
      blob.truncate(3);
      call.setObject("source", blob, Types.BLOB);
      call.execute();
      assertNativeBlob(Arrays.copyOf(VALUE, 3), call.getObject("target", NativeBlob.class));

      call.setNull("source", Types.BLOB);
      call.execute();
      assertNull(call.getObject("target", Blob.class));
    }
  }

  @Test
  void aDriverWithNoBlobsAsOutParametersStillGivesANativeBlob() throws SQLException {
    try (Connection connection = Database.POSTGRESQL.wrapped();
        CallableStatement call = connection.prepareCall("{? = call decode('616263', 'hex')}")) {
      call.registerOutParameter(1, Types.BINARY);
      call.execute();
      assertNativeBlob(Bytes.of("abc"), call.getObject(1, NativeBlob.class));
    }
  }

  @Test
  void aBlobSetByNameIsNeverBoundAgainOverAValueSetByIndex() throws SQLException {
    try (Connection connection = Database.MARIADB_2_PREPARED.wrapped();
        NativeBlob blob = new NativeBlob(VALUE);
        CallableStatement call = connection.prepareCall("{call echo(?, ?)}")) {
      call.registerOutParameter(2, Types.BLOB);
      call.setBlob("source", blob);
      call.execute();
      call.setBytes(1, Bytes.of("newer"));
      assertState("HY010", call::execute);
    }
  }
}
