package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import java.nio.charset.Charset;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** How a connection under {@code direct} reads and sends values, by its driver and options. */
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

  /** Gives each connection of one URL its dialect. */
  interface Factory {
    Dialect of(Connection connection) throws SQLException;
  }

  /** Also knows those that depend on the connection's options. */
  boolean has(Trait trait);

  /** Whether one of its statements has the trait. */
  boolean has(Trait trait, Statement statement) throws SQLException;

  /** Returns the driver's value as text whose end shows a token, if it is a stand-in. */
  @Nullable String peek(Cell cell) throws SQLException;

  Charset charsetOf(int type, int collation, Text form) throws SQLException;

  /** Whether a forward-only result of an execution with a fetch size cannot go back. */
  boolean isStreamed(ResultSet results) throws SQLException;

  /** If the driver's SQLXML reads its column only when asked, makes one that reads this. */
  default @Nullable SQLXML lazyXml(Cell cell) {
    return null;
  }

  /** The character set in which it sends text. */
  Charset sendingCharset();
}
