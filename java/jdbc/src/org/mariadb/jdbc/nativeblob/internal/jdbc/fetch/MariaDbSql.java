package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import java.util.regex.Pattern;

/** Knows just enough of MariaDB's syntax to tell code from quotes and comments. */
final class MariaDbSql {
  private static final Pattern ONE_SELECT =
      Pattern.compile("[\\s(]*(?:SELECT|WITH|VALUES)\\b[^;]*+[\\s;]*", Pattern.CASE_INSENSITIVE);

  private static final Pattern OF_ANOTHER_STATEMENT =
      Pattern.compile(
          "\\b(?:ROW_COUNT|FOUND_ROWS)`?\\s*\\(|\\bSQL_CALC_FOUND_ROWS\\b|%\\s*ROWCOUNT\\b"
              + "|@@[\\w.]*(?:warning|error)_count\\b",
          Pattern.CASE_INSENSITIVE);

  private MariaDbSql() {}

  static boolean isOneSelect(String sql) {
    return ONE_SELECT.matcher(code(sql)).matches();
  }

  /** Such a query reports on the one before it, or counts for the next: none may come between. */
  static boolean speaksOfAnotherStatement(String sql) {
    return OF_ANOTHER_STATEMENT.matcher(sql).find();
  }

  /** Cuts one statement off at its semicolon, so that more can follow. */
  static String withoutTerminator(String sql) {
    int terminator = code(sql).indexOf(';');
    return terminator < 0 ? sql : sql.substring(0, terminator);
  }

  /** Returns {@code sql} with spaces for comments, and quote marks for all that is quoted. */
  private static String code(String sql) {
    StringBuilder code = new StringBuilder(sql.length());
    while (code.length() < sql.length()) {
      int at = code.length();
      char c = sql.charAt(at);
      if (c == '#' || startsDashComment(sql, at)) {
        code.append(" ".repeat(after("\n", sql, at) - at));
      } else if (sql.startsWith("/*", at)) {
        code.append(" ".repeat(after("*/", sql, at + 2) - at));
      } else if (c == '\'' || c == '"' || c == '`') {
        code.append(String.valueOf(c).repeat(afterQuoted(sql, at) - at));
      } else {
        code.append(c);
      }
    }
    return code.toString();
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
