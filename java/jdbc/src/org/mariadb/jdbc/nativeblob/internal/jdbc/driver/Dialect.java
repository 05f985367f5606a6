package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import java.net.MalformedURLException;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.charset.Charset;
import java.sql.Clob;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/**
 * Where the drivers that {@code nativeblob.load=direct} supports differ in how they read and send a
 * value.
 */
public interface Dialect {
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

  Charset charsetOf(int type, int collation, Text form) throws SQLException;

  URL parseUrl(String text) throws MalformedURLException, URISyntaxException;

  /** Whether a forward-only result of an execution with a fetch size cannot go back. */
  boolean isStreamed(ResultSet results) throws SQLException;

  /** Whether {@code getMoreResults(mode)} closes the result that it leaves. */
  boolean closesCurrentResult(int mode);

  /** If the driver's SQLXML reads its column only when asked, makes one that reads this. */
  @Nullable SQLXML lazyXml(Cell cell);

  /** Whether the fetch size {@link Integer#MIN_VALUE} lets each column be read only once. */
  boolean hasSequentialAccess();

  /** Returns the text of the driver's clob, which is on the heap. */
  String textOf(Clob clob) throws SQLException;

  /** Returns how much heap {@link #textOf} would have to decode: 0 if the clob holds a string. */
  int encodedSizeOf(Clob clob) throws SQLException;

  /** Whether {@code toString} of the driver's clobs gives their text. */
  boolean clobsShowText();

  /** Whether it may repeat a transaction's queries within an execution, and drop their answers. */
  boolean replaysQueries();

  /** The character set in which it sends text. */
  Charset sendingCharset();

  /** Whether the server takes what a reader gives for text, and not for bytes. */
  boolean sendsReadersAsText();

  /** Whether it cuts a stream to the length that a setter was given. */
  boolean cutsStreams(Statement statement);

  /** Whether it tries to take a stream back to its start after sending it. */
  boolean rewindsStreams(Statement statement);

  boolean closesStreams();

  /**
   * Runs a batch. If the driver joins its entries, it leaves so many bytes free in each command.
   */
  <T> T leavingRoom(long bytes, DriverCall<T> batch) throws SQLException;

  /** Whether a statement's parameters go by the binary protocol. */
  static boolean isPreparedOnServer(Statement statement) {
    return statement.getClass().getName().endsWith(".ServerPreparedStatement");
  }
}
