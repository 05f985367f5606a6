package org.mariadb.jdbc.nativeblob.internal.jdbc.send;

import java.util.regex.Pattern;

/**
 * Tells SQL in which a parameter means what a literal would. Elsewhere, as in a function or a
 * comparison, a server may give a parameter another type or collation.
 */
final class StoringSql {
  private static final Pattern START =
      Pattern.compile("\\s*(SET STATEMENT [^?]*? FOR\\s+)?(INSERT|REPLACE|UPDATE)\\b[^;]*;?\\s*");

  /** In rows of values, and in assignments. */
  private static final Pattern VALUES =
      Pattern.compile("\\bVALUES?\\s*(\\([^()]*+\\)\\s*+,?\\s*+)++");

  private static final Pattern WHOLE_VALUE = Pattern.compile("(?<=[(,])\\s*\\?\\s*(?=[,)])");
  private static final Pattern ASSIGNMENT =
      Pattern.compile(
          "(\\bSET\\b|\\bUPDATE\\b|,)\\s*[\\w.$]+\\s*=\\s*\\?\\s*(?=$|[,;]|(WHERE|ORDER|LIMIT|ON|RETURNING)\\b)");

  private StoringSql() {}

  /**
   * Whether each of the {@code count} placeholders is the whole value of a column that is being
   * written.
   */
  static boolean onlyStores(CharSequence sql, int count, boolean hasEscapes) {
    String rows = outline(sql, hasEscapes, 1);
    if (!START.matcher(rows).matches()) {
      return false;
    }
    long stored =
        VALUES
            .matcher(rows)
            .results()
            .mapToLong(it -> WHOLE_VALUE.matcher(it.group()).results().count())
            .sum();
    return stored + ASSIGNMENT.matcher(outline(sql, hasEscapes, 0)).results().count() == count;
  }

  /**
   * Returns the SQL in capitals, with an X for each quotation and for all within more than {@code
   * deepest} brackets.
   */
  private static String outline(CharSequence sql, boolean hasEscapes, int deepest) {
    String text = sql.toString();
    StringBuilder outline = new StringBuilder();
    int depth = 0;
    for (int at = 0; at < text.length(); at++) {
      char next = text.charAt(at);
      if (next == '\'' || next == '"' || next == '`') {
        for (at++; at < text.length() && text.charAt(at) != next; at++) {
          at += hasEscapes && next != '`' && text.charAt(at) == '\\' ? 1 : 0;
        }
        next = 'X';
      } else if (text.startsWith("/*!", at) || text.startsWith("/*M!", at)) {
        return ""; // Only the server knows whether this is a comment.
      } else if (text.startsWith("/*", at)) {
        at = endOf("*/", text, at + 2);
        next = ' ';
      } else if (next == '#' || text.startsWith("-- ", at)) {
        at = endOf("\n", text, at);
        next = ' ';
      }
      depth += next == '(' ? 1 : 0;
      outline.append(depth > deepest || next > 127 ? 'X' : Character.toUpperCase(next));
      depth -= next == ')' ? 1 : 0;
    }
    return outline.toString();
  }

  private static int endOf(String mark, String text, int from) {
    int found = text.indexOf(mark, from);
    return found < 0 ? text.length() : found + mark.length() - 1;
  }
}
