package org.mariadb.jdbc.nativeblob.internal.fetch;

/** Knows just enough of MariaDB's syntax to tell code from quotes and comments. */
final class MariaDbSql {
  private MariaDbSql() {}

  /** Cuts off a final semicolon and the comments after it, which a subquery cannot have. */
  static String withoutTerminator(String sql) {
    int terminator = sql.length();
    int at = 0;
    while (at < sql.length()) {
      char c = sql.charAt(at);
      if (c == '#' || startsDashComment(sql, at)) {
        at = after("\n", sql, at);
      } else if (sql.startsWith("/*", at)) {
        at = after("*/", sql, at + 2);
      } else if (c == ';') {
        terminator = Math.min(terminator, at++);
      } else if (Character.isWhitespace(c)) {
        at++;
      } else {
        terminator = sql.length();
        at = c == '\'' || c == '"' || c == '`' ? afterQuoted(sql, at) : at + 1;
      }
    }
    return sql.substring(0, terminator);
  }

  private static boolean startsDashComment(String sql, int at) {
    return sql.startsWith("--", at)
        && (at + 2 == sql.length() || Character.isWhitespace(sql.charAt(at + 2)));
  }

  private static int after(String closing, String sql, int from) {
    int found = sql.indexOf(closing, from);
    return found < 0 ? sql.length() : found + closing.length();
  }

  private static int afterQuoted(String sql, int opening) {
    char quote = sql.charAt(opening);
    int at = opening + 1;
    while (at < sql.length() && sql.charAt(at) != quote) {
      at += quote != '`' && sql.charAt(at) == '\\' ? 2 : 1;
    }
    return at + 1;
  }
}
