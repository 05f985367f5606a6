package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Dialect;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DirectProfile;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;

/** What is known of one connection under {@code direct}, and of its server. */
public final class DirectSession {
  /** In place of a size from which a query is prepared. */
  static final long NEVER = -1;

  /** The same: only if the server would not take it as text. */
  static final long IF_TOO_LONG = Long.MAX_VALUE;

  /**
   * From so many times the threshold, MariaDB takes longer to parse a literal than a network takes
   * to answer a prepare. MySQL parses too fast for that.
   */
  private static final int WORTH_PREPARING = 8;

  /**
   * The packet limit, and whether a prepared statement does what its text would. Galera retries
   * only text after a conflict, and a binary log of statements spells a parameter out in its own
   * way. Last, whether it is MariaDB without a time limit, to which a prepare is not held.
   */
  private static final String ASK =
      "SELECT @@max_allowed_packet, @@character_set_client = @@character_set_connection"
          + " /*M! AND (@@log_bin = 0 OR @@binlog_format = 'ROW') AND 0 = (SELECT COUNT(*)"
          + " FROM information_schema.GLOBAL_VARIABLES"
          + " WHERE VARIABLE_NAME = 'WSREP_ON' AND VARIABLE_VALUE = 'ON') */,"
          + " 0 /*M! + (@@max_statement_time = 0) */ LIMIT 1";

  public final Connection connection;
  public final Dialect dialect;

  private final boolean sends;
  private int threshold;
  private long limit;

  /** Of the socket that was used last. */
  private volatile @Nullable Tap tap;

  DirectSession(Connection connection, Dialect dialect, boolean sends) {
    this.connection = connection;
    this.dialect = dialect;
    // A driver that replays a transaction would send tokens whose values are gone. In Shift JIS and
    // its like, a character may end in a backslash, which only the driver knows how to escape.
    Charset charset = dialect.sendingCharset();
    this.sends =
        sends
            && !dialect.has(Trait.REPLAYS)
            && (charset.equals(UTF_8) || charset.newEncoder().maxBytesPerChar() == 1);
  }

  /** Asks the server, in one query that also shows whether the socket is tapped. */
  void start() throws SQLException {
    long prepareFrom = Execution.claiming(this).during(this::askServer);
    Tap found = tap;
    if (found == null) {
      throw DirectProfile.bypassesFactory();
    } else if (!found.protocol.isFollowing()) {
      throw DirectProfile.compresses();
    }
    threshold = found.largeParameter;
    found.prepareFrom = prepareFrom == WORTH_PREPARING ? prepareFrom * threshold : prepareFrom;
  }

  /** Whether large parameters are ours to send at all. */
  public boolean sends() {
    return sends;
  }

  /** From how many bytes or characters a parameter is large. */
  public int threshold() {
    return threshold;
  }

  /** Whether a token that the driver writes now will be replaced. */
  public boolean canUpload() {
    Tap last = tap;
    return last != null && !last.isLost();
  }

  /** Whether the server has reported a switch of NO_BACKSLASH_ESCAPES since connect. */
  public boolean hasSwitchedMode() {
    Tap last = tap;
    return last != null && last.hasSwitchedMode();
  }

  /** Returns {@code max_allowed_packet}, which is fixed for a session. */
  public long limit() throws SQLException {
    if (limit == 0) {
      try (Statement statement = connection.createStatement();
          ResultSet row = statement.executeQuery("SELECT @@max_allowed_packet LIMIT 1")) {
        row.next();
        limit = row.getLong(1);
      }
    }
    return limit;
  }

  void uses(Tap socket) {
    if (tap != socket) {
      tap = socket;
    }
  }

  /** Does so now, since later the query could disturb an open result or the session's row count. */
  private long askServer() throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery(ASK)) {
      row.next();
      limit = row.getLong(1);
      boolean paysToPrepare = row.getBoolean(3);
      return !row.getBoolean(2) ? NEVER : paysToPrepare ? WORTH_PREPARING : IF_TOO_LONG;
    } catch (NumberFormatException e) {
      throw DirectProfile.refusal(
          "a driver that cannot read numbers", "remove the option characterSetResults", e);
    } catch (SQLException e) {
      if (connection.isClosed()) {
        throw e;
      }
      return NEVER; // As when the password has expired. The first upload asks for the limit again.
    }
  }
}
