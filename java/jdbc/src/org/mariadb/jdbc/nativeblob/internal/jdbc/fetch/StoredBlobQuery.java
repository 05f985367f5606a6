package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;

/**
 * Recognizes the usual MariaDB query, which only looks up a stored blob. The server can cut such a
 * value into pieces where it lies, because reading it again costs nothing and gives the same bytes.
 */
final class StoredBlobQuery {
  private static final Pattern LOOK_UP =
      Pattern.compile(
          ("SELECT (?<column>NAME) FROM (?:(?<schema>NAME)\\.)?(?<table>NAME)"
                  + "(?: WHERE EQUALITY(?: AND EQUALITY){0,16})?[\\s;]*")
              .replace("EQUALITY", "NAME\\s*=\\s*(?:\\?|\\d+)")
              .replace("NAME", "(?:\\w+|`\\w+`)")
              .replace(" ", "\\s+"),
          Pattern.CASE_INSENSITIVE);

  // Unlike information_schema, SHOW sees a temporary table that hides another. A compressed column,
  // which every read would inflate again, has more than the type's name. A view may hide any
  // expression. The session's limits would apply to our query instead of the caller's.
  private static final String IS_STORED_BLOB =
      "SHOW COLUMNS FROM {name} WHERE `Field` = {column} AND `Type` IN ('longblob', 'mediumblob')"
          + " AND EXISTS (SELECT 1 FROM information_schema.tables"
          + " WHERE table_schema = {schema} AND table_name = {table} AND table_type = 'BASE TABLE')"
          + " AND @@sql_big_selects AND @@sql_select_limit > 1";

  private static final String UNKNOWN_NAME_OR_NO_ACCESS = "42";

  private StoredBlobQuery() {}

  /** Costs one query of the catalog if {@code sql} has the right shape. False is always safe. */
  static boolean matches(String sql, Connection connection) throws SQLException {
    Matcher lookUp = LOOK_UP.matcher(sql.strip());
    if (!lookUp.matches()) {
      return false;
    }
    String schema = lookUp.group("schema");
    String table = lookUp.group("table");
    String check =
        IS_STORED_BLOB
            .replace("{name}", schema == null ? table : schema + "." + table)
            .replace("{column}", asLiteral(lookUp.group("column")))
            .replace("{schema}", schema == null ? "DATABASE()" : asLiteral(schema))
            .replace("{table}", asLiteral(table));
    try (Statement statement = connection.createStatement();
        ResultSet found = statement.executeQuery(check)) {
      return found.next();
    } catch (SQLException e) {
      if (String.valueOf(e.getSQLState()).startsWith(UNKNOWN_NAME_OR_NO_ACCESS)) {
        return false; // It may be DUAL. If not, the query itself will say what is wrong.
      }
      throw e;
    }
  }

  static @Nullable NativeBlob fetch(Query lookUp) throws SQLException {
    return lookUp
        .rewrittenAs(ValuePieces.of(MariaDbSql.withoutTerminator(lookUp.sql)))
        .read(lookUp.driver.rowByRowFetchSize(), ValuePieces::read);
  }

  /** A name that matched has only letters, digits and underscores, so nothing needs escaping. */
  private static String asLiteral(String name) {
    return "'" + name.replace("`", "") + "'";
  }
}
