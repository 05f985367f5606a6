package org.mariadb.jdbc.nativeblob.internal.jdbc.value;

import java.io.IOException;
import java.io.Reader;
import java.sql.Clob;
import java.sql.SQLException;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;

/**
 * Reads a clob of Derby's, whose network driver fetches text in pieces and turns a surrogate pair
 * between two of them into "??". So a question mark that ends a piece is fetched again with the
 * next.
 */
final class OverlappingReader extends Reader {
  /** Less than the driver fetches in one round trip. */
  private static final int PIECE = 10_000;

  private final Clob clob;
  private final long length;
  private long fetched;
  private String piece = "";
  private int given;

  OverlappingReader(Clob clob) throws SQLException {
    this.clob = clob;
    this.length = clob.length();
  }

  @Override
  public int read(char[] target, int offset, int wanted) throws IOException {
    if (given == piece.length() && wanted > 0) {
      if (fetched == length) {
        return -1;
      }
      fetch();
    }
    int count = Math.min(wanted, piece.length() - given);
    piece.getChars(given, given + count, target, offset);
    given += count;
    return count;
  }

  /** Leaves the clob to its owner. */
  @Override
  public void close() {}

  private void fetch() throws IOException {
    try {
      piece = clob.getSubString(fetched + 1, (int) Math.min(PIECE, length - fetched));
    } catch (SQLException e) {
      throw Errors.forStream(e);
    }
    if (piece.isEmpty()) {
      throw new IOException(
          "The clob ended after " + fetched + " of its " + length + " characters");
    }
    if (piece.length() == PIECE && fetched + PIECE < length && piece.endsWith("?")) {
      piece = piece.substring(0, PIECE - 1);
    }
    fetched += piece.length();
    given = 0;
  }
}
