package org.mariadb.jdbc.nativeblob.internal.fetch;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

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

  // A view may hide any expression. A compressed column, which every read would inflate again, has
  // more than the type's name in column_type.
  private static final String IS_STORED_BLOB =
      "SELECT 1 FROM information_schema.columns"
          + " WHERE table_schema = COALESCE(?, DATABASE()) AND table_name = ? AND column_name = ?"
          + " AND column_type IN ('longblob', 'mediumblob')"
          + " AND EXISTS (SELECT 1 FROM information_schema.tables"
          + " WHERE table_schema = COALESCE(?, DATABASE()) AND table_name = ?"
          + " AND table_type = 'BASE TABLE')";

  private StoredBlobQuery() {}

  /** Costs one query of the catalog if {@code sql} has the right shape. False is always safe. */
  static boolean matches(String sql, Connection connection) throws SQLException {
    Matcher lookUp = LOOK_UP.matcher(sql.strip());
    if (!lookUp.matches()) {
      return false;
    }
    try (PreparedStatement check = connection.prepareStatement(IS_STORED_BLOB)) {
      int index = 0;
      for (String part : new String[] {"schema", "table", "column", "schema", "table"}) {
        check.setString(++index, unquote(lookUp.group(part)));
      }
      try (ResultSet found = check.executeQuery()) {
        return found.next();
      }
    }
  }

  private static @Nullable String unquote(@Nullable String name) {
    return name == null ? null : name.replace("`", "");
  }
}
