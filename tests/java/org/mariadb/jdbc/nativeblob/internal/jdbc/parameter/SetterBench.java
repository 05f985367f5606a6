package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper.Wrappers;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.Table;

/** A table into which a setter stores one value, through the wrapper or past it. */
final class SetterBench implements AutoCloseable {
  /** What a call left in the database, which is null for NULL and after a refusal. */
  record Outcome(boolean refused, String stored) {
    static final Outcome REFUSED = new Outcome(true, null);

    @Override
    public String toString() {
      return refused || stored == null
          ? refused ? "a refusal" : "NULL"
          : stored.length() + " units with hash " + stored.hashCode();
    }
  }

  private final Database database;
  private final ValueKind kind;
  private final Table table;
  private final boolean largeObject;
  private Connection bare;

  SetterBench(Database database, ValueKind kind, String columnType) throws SQLException {
    this.database = database;
    this.kind = kind;
    this.table = new Table(database, database.bare(), columnType);
    this.largeObject = columnType.equals("OID");
    if (hasNamedParameters()) {
      table.execute(
          "CREATE PROCEDURE store_%s(IN wanted INT, IN DATA "
              + columnType
              + ") MODIFIES SQL DATA INSERT INTO %s VALUES (wanted, DATA)");
    }
    table.connection.commit();
    connect();
  }

  /** The interfaces whose setters this database has. */
  List<Class<?>> apis() {
    List<Class<?>> apis = new ArrayList<>(List.of(PreparedStatement.class));
    if (hasNamedParameters()) {
      apis.add(CallableStatement.class);
    }
    if (database != Database.SQLITE && !largeObject) {
      apis.add(ResultSet.class);
    }
    return apis;
  }

  Outcome run(Overload call, String content, boolean wrapped) throws Exception {
    Outcome outcome;
    try (AutoCloseable value = kind.value(content)) {
      try {
        store(wrapped ? Wrappers.wrap(bare) : bare, call, value);
        outcome = new Outcome(false, stored());
      } catch (SQLException | RuntimeException refusal) {
        outcome = Outcome.REFUSED;
      }
    }
    if (bare.isClosed()) { // Some drivers hang up after a bad argument.
      connect();
    }
    bare.rollback();
    return outcome;
  }

  @Override
  public void close() throws SQLException {
    bare.close();
    if (hasNamedParameters()) {
      table.execute("DROP PROCEDURE store_%s");
    }
    table.close();
  }

  private boolean hasNamedParameters() {
    return database.isMariaDbServer() || database == Database.HSQLDB;
  }

  private void connect() throws SQLException {
    bare = database.bare();
    bare.setAutoCommit(false);
  }

  private void store(Connection connection, Overload call, Object value) throws Exception {
    Class<?> api = call.method().getDeclaringClass();
    if (api == ResultSet.class) {
      update(connection, call, value);
      return;
    }
    try (PreparedStatement insert =
        api == CallableStatement.class
            ? connection.prepareCall("{call store_" + table.name + "(?, ?)}")
            : connection.prepareStatement("INSERT INTO " + table.name + " VALUES (?, ?)")) {
      insert.setInt(1, 1);
      call.make(insert, value);
      insert.execute();
    }
  }

  private void update(Connection connection, Overload call, Object value) throws Exception {
    try (Statement statement =
        connection.createStatement(ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_UPDATABLE)) {
      statement.execute("INSERT INTO " + table.name + " (id) VALUES (1)");
      ResultSet row = statement.executeQuery("SELECT id, data FROM " + table.name);
      assertTrue(row.next());
      call.make(row, value);
      row.updateRow();
    }
  }

  private String stored() throws SQLException {
    try (Statement statement = bare.createStatement();
        ResultSet row = statement.executeQuery("SELECT data FROM " + table.name)) {
      assertTrue(row.next());
      return largeObject && row.getObject(1) == null ? null : kind.read(row, largeObject);
    }
  }
}
