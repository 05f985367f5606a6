package org.mariadb.jdbc.nativeblob.internal.jdbc.send;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Dialect;

/** How one connection sends large parameters. */
public final class Sending {
  /** Below this, the round trip that preparing takes may cost more than it saves. */
  private static final int THRESHOLD = 64 * 1024;

  private final Connection connection;
  final Dialect dialect;
  final SpentStreams spentStreams = new SpentStreams();
  private final int threshold;
  private long limit;

  /** {@code threshold} is empty, except in tests. */
  public Sending(Connection connection, Dialect dialect, String threshold) {
    this.connection = connection;
    this.dialect = dialect;
    this.threshold = threshold.isEmpty() ? THRESHOLD : Integer.parseInt(threshold);
    try {
      limit(); // Later, the query could disturb an open result or the session's row count.
    } catch (SQLException notYet) {
      // As when the password has expired. The first upload asks again.
    }
  }

  /**
   * A driver that replays a transaction would send tokens whose values are gone. In Shift JIS, GBK
   * and their like, a character may end in a backslash, which only the driver knows how to escape.
   */
  public static boolean worksWith(Dialect dialect) {
    Charset charset = dialect.sendingCharset();
    return !dialect.replaysQueries()
        && (charset.equals(UTF_8) || charset.newEncoder().maxBytesPerChar() == 1);
  }

  /** From how many bytes or characters a parameter is large. */
  int threshold(boolean isText) {
    return isText ? threshold / 2 : threshold;
  }

  /** Returns {@code max_allowed_packet}, which is fixed for a session. */
  long limit() throws SQLException {
    if (limit == 0) {
      try (Statement statement = connection.createStatement();
          ResultSet row = statement.executeQuery("SELECT @@max_allowed_packet LIMIT 1")) {
        row.next();
        limit = row.getLong(1);
      }
    }
    return limit;
  }
}
