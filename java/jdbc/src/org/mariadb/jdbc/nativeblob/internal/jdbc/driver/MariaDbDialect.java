package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.charset.Charset;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** MariaDB Connector/J, which takes all text for UTF-8. */
final class MariaDbDialect implements Dialect {
  /** Release 3.5 is 305. */
  private final int version;

  private final boolean replays;

  MariaDbDialect(int version, boolean replays) {
    this.replays = replays;
    this.version = version;
  }

  /** Asks for a string, since this driver has no bytes for a MySQL server's JSON. */
  @Override
  public @Nullable String peek(Cell cell) throws SQLException {
    return (String) cell.as(String.class);
  }

  @Override
  public Charset charsetOf(int type, int collation, Text form) {
    return UTF_8;
  }

  @Override
  public URL parseUrl(String text) throws MalformedURLException, URISyntaxException {
    return version < 302 ? new URL(text) : new URI(text).toURL();
  }

  /** A result that the driver had to read whole can scroll, whatever type it reports. */
  @Override
  public boolean isStreamed(ResultSet results) {
    return results.getClass().getSimpleName().equals("StreamingResult");
  }

  @Override
  public @Nullable SQLXML lazyXml(Cell cell) {
    return null;
  }

  /** It takes {@code CLOSE_ALL_RESULTS} to mean that the result is kept. */
  @Override
  public boolean closesCurrentResult(int mode) {
    return mode == Statement.CLOSE_CURRENT_RESULT;
  }

  @Override
  public boolean hasSequentialAccess() {
    return version >= 400;
  }

  @Override
  public String textOf(Clob clob) {
    return clob.toString();
  }

  @Override
  public int encodedSizeOf(Clob clob) throws SQLException {
    try {
      return ((Blob) clob).getBinaryStream().available();
    } catch (IOException e) {
      throw new SQLException(e);
    }
  }

  @Override
  public boolean clobsShowText() {
    return true;
  }

  @Override
  public boolean replaysQueries() {
    return replays;
  }

  @Override
  public Charset sendingCharset() {
    return UTF_8;
  }

  @Override
  public boolean sendsReadersAsText() {
    return true;
  }

  @Override
  public boolean cutsStreams(Statement statement) {
    return true;
  }

  @Override
  public boolean rewindsStreams(Statement statement) {
    return false;
  }

  @Override
  public boolean closesStreams() {
    return false;
  }

  /** Its options cannot change on an open connection. */
  @Override
  public <T> T leavingRoom(long bytes, DriverCall<T> batch) throws SQLException {
    return batch.run();
  }
}
