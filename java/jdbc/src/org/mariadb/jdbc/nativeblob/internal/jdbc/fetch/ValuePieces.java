package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.util.BitSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Pending;

/**
 * Has a server send one value as many small rows, for drivers that hold a whole row on the heap. It
 * takes one statement, so all pieces come from one version of the value.
 */
final class ValuePieces {
  /** Small enough that the G1 collector never takes a row for a humongous object. */
  static final int PIECE_SIZE = 256 * 1024;

  /** Three digits in this base number the pieces of 8 GiB, twice what a LONGBLOB can hold. */
  private static final int BASE = 32;

  // The numbers are spelled out because seq_0_to_N needs a default database and a privilege on it,
  // and a recursive query ends at max_recursive_iterations. Each ON drops the numbers past the end
  // early; piece 0 always remains, to report NULL or an empty value. The LIMIT overrides the
  // session's sql_select_limit.
  private static final String SELECT_PIECES =
      String.join(
              "\n",
              ", nativeblob_digit (d) AS ({digits})",
              "SELECT LENGTH(v), {number}, SUBSTRING(v, {number} * {size} + 1, {size})",
              "FROM nativeblob_value",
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

  /**
   * Returns MariaDB's query for the rows (total length, piece number, piece) of what {@code select}
   * gives. That must be a binary string, and either stored or in a temporary table: the server
   * would evaluate an expression again for each piece.
   */
  static String of(String select) {
    return "WITH nativeblob_value (v) AS (" + select + ")" + SELECT_PIECES;
  }

  /** Puts such rows together, in whatever order they come. */
  static @Nullable NativeBlob read(ResultSet pieces) throws SQLException {
    if (!pieces.next()) {
      throw Query.noRow();
    }
    long length = pieces.getLong(1);
    if (pieces.wasNull()) {
      if (pieces.next()) {
        throw Query.several("rows");
      }
      return null;
    }
    try (Pending pending = new Pending()) {
      NativeBlob value = pending.hold(NativeBlob.empty());
      BitSet seen = new BitSet();
      long received = 0;
      do {
        int number = pieces.getInt(2);
        byte[] piece = pieces.getBytes(3);
        if (seen.get(number)) {
          throw Query.several("rows");
        }
        seen.set(number);
        if (piece != null) { // Under sql_mode=ORACLE, an empty piece is NULL.
          received += value.setBytes((long) number * PIECE_SIZE + 1, piece);
        }
      } while (pieces.next());
      requireLength(length, received);
      return pending.keep(value);
    }
  }

  static void requireLength(long length, long received) throws SQLException {
    if (received != length) {
      throw new SQLDataException(
          "The server sent " + received + " of the value's " + length + " bytes",
          SqlStates.LENGTH_MISMATCH);
    }
  }

  private static String digits() {
    return IntStream.range(0, BASE)
        .mapToObj(digit -> "SELECT " + digit)
        .collect(Collectors.joining(" UNION ALL "));
  }
}
