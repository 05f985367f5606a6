package org.mariadb.jdbc.nativeblob.internal.binding;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.SQLException;

/** A view of a clob for the drivers that must read it through a {@link WholePairsReader}. */
public final class WholePairsClob implements Clob, NClob {
  private final Clob clob;

  public WholePairsClob(Clob clob) {
    this.clob = clob;
  }

  @Override
  public Reader getCharacterStream() throws SQLException {
    return new WholePairsReader(clob.getCharacterStream());
  }

  @Override
  public Reader getCharacterStream(long position, long length) throws SQLException {
    return new WholePairsReader(clob.getCharacterStream(position, length));
  }

  @Override
  public long length() throws SQLException {
    return clob.length();
  }

  @Override
  public String getSubString(long position, int length) throws SQLException {
    return clob.getSubString(position, length);
  }

  @Override
  public InputStream getAsciiStream() throws SQLException {
    return clob.getAsciiStream();
  }

  @Override
  public long position(String pattern, long start) throws SQLException {
    return clob.position(pattern, start);
  }

  @Override
  public long position(Clob pattern, long start) throws SQLException {
    return clob.position(pattern, start);
  }

  @Override
  public int setString(long position, String text) throws SQLException {
    return clob.setString(position, text);
  }

  @Override
  public int setString(long position, String text, int offset, int length) throws SQLException {
    return clob.setString(position, text, offset, length);
  }

  @Override
  public OutputStream setAsciiStream(long position) throws SQLException {
    return clob.setAsciiStream(position);
  }

  @Override
  public Writer setCharacterStream(long position) throws SQLException {
    return clob.setCharacterStream(position);
  }

  @Override
  public void truncate(long length) throws SQLException {
    clob.truncate(length);
  }

  @Override
  public void free() throws SQLException {
    clob.free();
  }
}
