package org.mariadb.jdbc.nativeblob.internal.jdbc.direct;

import java.net.MalformedURLException;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.charset.Charset;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLXML;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.wire.DivertedValue;

/** Where the drivers differ in how they read a value. */
interface Dialect {
  /** The forms in which a getter gives text. */
  enum Text {
    STRING,
    READER,
    NCLOB
  }

  /** One column of the current row, or one OUT parameter. */
  interface Cell {
    /** Reads it as a {@code byte[]}, {@code String}, {@code InputStream} or {@code Reader}. */
    @Nullable Object as(Class<?> form) throws SQLException;
  }

  /** Returns the driver's value as text whose end shows a token, if it is a stand-in. */
  @Nullable String peek(Cell cell) throws SQLException;

  Charset charsetOf(DivertedValue value, Text form) throws SQLException;

  URL parseUrl(String text) throws MalformedURLException, URISyntaxException;

  /** Whether a forward-only result of an execution with a fetch size cannot go back. */
  boolean isStreamed(ResultSet results) throws SQLException;

  /** Whether {@code getMoreResults(mode)} closes the result that it leaves. */
  boolean closesCurrentResult(int mode);

  /** If the driver's SQLXML reads its column only when asked, makes one that reads this. */
  @Nullable SQLXML lazyXml(Cell cell);

  /** Whether the fetch size {@link Integer#MIN_VALUE} lets each column be read only once. */
  boolean hasSequentialAccess();
}
