package org.mariadb.jdbc.codec;

import java.sql.Blob;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.util.List;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.client.ReadableByteBuf;
import org.mariadb.jdbc.client.util.Parameters;

/** The one class that Connector/J gains with NativeBlob. gradle/driver.gradle has the calls. */
public final class NativeBlobSupport {
  private NativeBlobSupport() {}

  /**
   * Moves past the value even if there is no room for it, so the row's other columns stay right.
   */
  public static Blob decode(ReadableByteBuf row, int length) throws SQLDataException {
    int start = row.pos();
    row.skip(length);
    try {
      return NativeBlob.fromBytes(row.buf(), start, length);
    } catch (SQLException e) {
      throw new SQLDataException(
          e.getMessage(), e.getSQLState(), e); // All that a decoder may throw.
    }
  }

  /**
   * Fails on a freed blob now, and not in the middle of a packet. Other blobs are not asked, since
   * they may have no length.
   */
  public static void check(Parameters parameters) throws SQLException {
    for (int index = 0; index < parameters.size(); index++) {
      if (parameters.containsKey(index) && parameters.get(index) instanceof Parameter) {
        Object value = ((Parameter<?>) parameters.get(index)).value;
        if (value instanceof NativeBlob) {
          ((NativeBlob) value).length();
        }
      }
    }
  }

  public static void check(List<Parameters> batch) throws SQLException {
    for (Parameters entry : batch) {
      check(entry);
    }
  }
}
