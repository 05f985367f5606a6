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

  /** A comment, or else what is quoted. Either may be cut off by the end. */
  private static final Pattern NOT_CODE =
      Pattern.compile(
          "((?:#|--(?=\\p{javaWhitespace}|\\z))[^\\n]*+|/\\*.*?(?:\\*/|\\z))"
              + "|'(?:[^'\\\\]++|\\\\.?)*+'?|\"(?:[^\"\\\\]++|\\\\.?)*+\"?|`[^`]*+`?",
          Pattern.DOTALL);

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
    return NOT_CODE
        .matcher(sql)
        .replaceAll(it -> (it.start(1) < 0 ? "'" : " ").repeat(it.end() - it.start()));
  }
}
