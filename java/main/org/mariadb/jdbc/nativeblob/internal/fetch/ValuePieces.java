package org.mariadb.jdbc.nativeblob.internal.fetch;

import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.util.BitSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.value.Copies;
import org.mariadb.jdbc.nativeblob.internal.value.PendingBlob;

/**
 * Has MariaDB send one value as many small rows, for drivers that hold a whole row on the heap. It
 * takes one statement, so all pieces come from one version of the value.
 */
final class ValuePieces {
  /** Small enough that the G1 collector never takes a row for a humongous object. */
  static final int PIECE_SIZE = 256 * 1024;

  /** Three digits in this base number the pieces of 8 GiB, twice what a LONGBLOB can hold. */
  private static final int BASE = 32;

  /**
   * The LIMIT makes the server evaluate the value once, into a temporary table, instead of once for
   * each piece. Two rows are enough to notice that there are several. IF makes the text binary by
   * itself; an explicit conversion would size the column in characters, and cut the bytes short.
   */
  private static final String EVALUATED_ONCE =
      "(SELECT IF(CHARSET(v) = 'binary', CONVERT(v USING binary), CONVERT(v USING utf8mb4)) AS v"
          + " FROM nativeblob_query LIMIT 2) AS nativeblob_value";

  // The numbers are spelled out because seq_0_to_N needs a default database and a privilege on it,
  // and a recursive query ends at max_recursive_iterations. Each ON drops the numbers past the end
  // early; piece 0 always remains, to report NULL or an empty value. The LIMIT overrides the
  // session's sql_select_limit.
  private static final String SELECT_PIECES =
      String.join(
              "\n",
              ", nativeblob_digit (d) AS ({digits})",
              "SELECT LENGTH(v), {number}, SUBSTRING(v, {number} * {size} + 1, {size})",
              "FROM {source}",
              "STRAIGHT_JOIN nativeblob_digit AS a ON {high} * {base} * {size} < {end}",
              "STRAIGHT_JOIN nativeblob_digit AS b ON {middle} * {size} < {end}",
              "STRAIGHT_JOIN nativeblob_digit AS c ON {number} * {size} < {end}",
              "LIMIT " + 2 * BASE * BASE * BASE)
          .replace("{number}", "({middle} + c.d)")
          .replace("{middle}", "({high} + b.d) * {base}")
          .replace("{high}", "a.d * {base}")
          .replace("{end}", "GREATEST(COALESCE(LENGTH(v), 0), 1)")
          .replace("{digits}", digits())
          .replace("{base}", Integer.toString(BASE))
          .replace("{size}", Integer.toString(PIECE_SIZE));

  private ValuePieces() {}

  /** Returns a query for the rows (total length, piece number, piece) of {@code sql}'s value. */
  static String query(String sql) {
    return query(sql, EVALUATED_ONCE);
  }

  private static String query(String sql, String source) {
    // The line break ends a comment at the end of the caller's query.
    return "WITH nativeblob_query (v) AS ("
        + MariaDbSql.withoutTerminator(sql)
        + "\n)"
        + SELECT_PIECES.replace("{source}", source);
  }

  /** The same without the temporary table, for a {@link StoredBlobQuery}. */
  static String queryInPlace(String sql) {
    return query(sql, "nativeblob_query");
  }

  /** Puts the rows of {@link #query} together, in whatever order they come. */
  static @Nullable NativeBlob read(ResultSet pieces) throws SQLException {
    if (!pieces.next()) {
      throw ValueQuery.noRow();
    }
    long length = pieces.getLong(1);
    if (pieces.wasNull()) {
      if (pieces.next()) {
        throw ValueQuery.several("rows");
      }
      return null;
    }
    try (PendingBlob value = new PendingBlob(Copies.empty())) {
      BitSet seen = new BitSet();
      long received = 0;
      do {
        int number = pieces.getInt(2);
        byte[] piece = pieces.getBytes(3);
        if (piece == null || seen.get(number)) {
          throw ValueQuery.several("rows");
        }
        seen.set(number);
        received += value.blob.setBytes((long) number * PIECE_SIZE + 1, piece);
      } while (pieces.next());
      if (received != length) {
        throw new SQLDataException(
            "The server sent " + received + " of the value's " + length + " bytes",
            SqlStates.LENGTH_MISMATCH);
      }
      return value.keep();
    }
  }

  private static String digits() {
    return IntStream.range(0, BASE)
        .mapToObj(digit -> "SELECT " + digit)
        .collect(Collectors.joining(" UNION ALL "));
  }
}
