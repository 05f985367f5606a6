package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.io.Reader;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.download.Downloads;
import org.mariadb.jdbc.nativeblob.internal.jdbc.download.StandIns;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;

/** Serves one result's diverted values, and frees them once they are out of reach. */
final class DirectResult {
  final ResultSet results;
  final StandIns standIns;
  private final DirectStatement statement;
  private final @Nullable Downloads downloads;
  private final int position;

  /** Whether the driver drops the rows that have been passed when it fetches more. */
  private final boolean isStreamed;

  private long rowsPassed = -1;

  DirectResult(
      DirectStatement statement, ResultSet results, @Nullable Downloads downloads, int position)
      throws SQLException {
    this.results = results;
    this.statement = statement;
    this.standIns = statement.standIns;
    this.downloads = downloads;
    this.position = position;
    this.isStreamed =
        downloads != null
            && downloads.hasFetchSize
            && results.getType() == ResultSet.TYPE_FORWARD_ONLY
            && statement.session.dialect.isStreamed(results);
    if (downloads != null) {
      downloads.opened(position);
    }
  }

  boolean next() throws SQLException {
    if (!isStreamed || downloads == null) {
      return results.next();
    }
    downloads.advancing(position, ++rowsPassed);
    try {
      return results.next();
    } finally {
      downloads.advancing(position, 0);
    }
  }

  /** Connector/J allows {@code relative} among its fetched rows, even if they only go forward. */
  void movedBy(int rows) {
    rowsPassed += rows;
  }

  <T extends @Nullable Object> T serve(
      DriverCall<Integer> column, @Nullable Class<?> type, DriverCall<T> getter)
      throws SQLException {
    return standIns.serve(downloads, type, getter, form -> read(column.run(), form));
  }

  boolean hasDiverted() {
    return downloads != null && downloads.hasDiverted();
  }

  void release() {
    if (downloads != null) {
      downloads.closed(position);
    }
    statement.forget(this);
  }

  private @Nullable Object read(int index, Class<?> form) throws SQLException {
    if (form == String.class) {
      return results.getString(index);
    }
    if (form == byte[].class) {
      return results.getBytes(index);
    }
    return form == Reader.class
        ? results.getCharacterStream(index)
        : results.getBinaryStream(index);
  }
}
