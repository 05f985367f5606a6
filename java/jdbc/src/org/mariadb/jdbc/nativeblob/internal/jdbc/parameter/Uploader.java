package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.sql.Types;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Dialect;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Setter;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;
import org.mariadb.jdbc.nativeblob.internal.jdbc.socket.DirectSession;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.EncodedText;

/** Decides how one parameter of a statement under {@code direct} gets to the server. */
public final class Uploader {
  /** What a setter without a length stands for. */
  public static final long WHOLE = -1;

  /** What an execution's command takes at least, besides its values. */
  private static final int COMMAND = 18;

  final Dialect dialect;
  final PreparedStatement statement;
  final int index;
  private final DirectSession session;

  public Uploader(DirectSession session, PreparedStatement statement, int index) {
    this.session = session;
    this.dialect = session.dialect;
    this.statement = statement;
    this.index = index;
  }

  /**
   * Returns the parameter for a value that is not ours, or null if it is the driver's business. A
   * stream or a LOB does not tell its length reliably or cheaply, so any is taken.
   */
  public @Nullable Parameter parameter(Object value, SetterCall call) {
    // Connector/J's Clob is a Blob too, and setBlob takes it for one.
    boolean isText = value instanceof String || (value instanceof Clob && !call.isLob(false));
    if (!takes(call, isText)) {
      return null;
    }
    DriverCall.Action show = () -> call.setter.set(value);
    if (value instanceof byte[]) {
      return array((byte[]) value, call.setter::set);
    } else if (value instanceof String) {
      return string((String) value, call.setter::set);
    } else if (value instanceof InputStream) {
      DriverCall<Source> in = () -> Source.of((InputStream) value, WHOLE, this);
      return new StreamParameter(this, show, in, streamSetterFor(call), true);
    } else if (isText) {
      DriverCall<Source> in = () -> Source.of(((Clob) value).getCharacterStream(), WHOLE, this);
      // For setNClob, MySQL's driver would open it at once, and it may have only one reader.
      show = call.sqlType == Types.NCLOB ? () -> statement.setClob(index, (Clob) value) : show;
      return new StreamParameter(this, show, in, null, false);
    } else if (value instanceof Blob) {
      DriverCall<Source> in = () -> Source.of(((Blob) value).getBinaryStream(), WHOLE, this);
      return new StreamParameter(this, show, in, streamSetterFor(call), false);
    }
    return null;
  }

  public @Nullable Parameter array(byte[] bytes, Setter<byte[]> setter) {
    return bytes.length < threshold() ? null : new ArrayParameter(this, bytes, setter);
  }

  public @Nullable Parameter string(String text, Setter<String> setter) {
    return text.length() < threshold() ? null : new StringParameter(this, text, setter);
  }

  public Parameter stream(InputStream in, long length, Setter<InputStream> setter) {
    DriverCall<Source> open = () -> Source.of(in, length, this);
    return new StreamParameter(this, () -> setter.set(in), open, this::setStream, true);
  }

  public Parameter reader(Reader in, long length, Setter<Reader> setter) {
    return new StreamParameter(
        this, () -> setter.set(in), () -> Source.of(in, length, this), null, true);
  }

  /** What a driver does with national text in another character set is its own affair. */
  public boolean takesNationalText() {
    return dialect.sendingCharset().equals(UTF_8);
  }

  public boolean takes(SetterCall call, boolean isText) {
    return call.takesWhole(isText) && (!call.isNational() || takesNationalText());
  }

  /** To MySQL's driver, {@code setObject} with some types means another type on the wire. */
  Setter<InputStream> streamSetterFor(SetterCall call) {
    return call.isPlain(false) ? call.setter::set : this::setStream;
  }

  /** Has the driver drop its token, even if the value cannot be shown since it has been freed. */
  void takeTokenBack(DriverCall.Action show) throws SQLException {
    try {
      show.run();
    } catch (SQLException e) {
      statement.setBinaryStream(
          index,
          new InputStream() {
            @Override
            public int read() throws IOException {
              throw Errors.forStream(e);
            }

            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
              return read();
            }
          });
    }
  }

  boolean has(Trait trait) throws SQLException {
    return dialect.has(trait, statement);
  }

  int threshold() {
    return session.threshold();
  }

  boolean canUpload() throws SQLException {
    return session.canUpload() && !isQuotingInDoubt();
  }

  boolean isLarge(long length) throws SQLException {
    return length >= threshold() && canUpload();
  }

  /**
   * Whether a token may stand for a value that the driver puts into its command. When it joins a
   * batch's entries, it would go by the token's size.
   */
  boolean mayHideInCommand(Snapshots snapshots) throws SQLException {
    return canUpload() && !joins(snapshots);
  }

  /**
   * Whether the driver and the server may disagree on how to quote a value, which is then left to
   * the driver. Either may be wrong: MariaDB goes on reporting a mode that a procedure has set for
   * itself.
   */
  boolean isQuotingInDoubt() throws SQLException {
    return dialect.has(Trait.KEEPS_FIRST_MODE)
        && session.hasSwitchedMode()
        && !has(Trait.IS_PREPARED_ON_SERVER);
  }

  EncodedText encode(Reader text, long most) {
    return new EncodedText(text, most, dialect.sendingCharset());
  }

  /** Copies what can be read again, or returns null: without room, the driver can still send it. */
  @Nullable NativeBlob copyIfRoom(DriverCall<NativeBlob> copy, Snapshots snapshots) {
    try {
      return snapshots.own(copy.run());
    } catch (SQLException noRoom) {
      return null;
    }
  }

  @Nullable NativeBlob encodeIfRoom(Reader text, Snapshots snapshots) {
    return copyIfRoom(() -> NativeBlob.fromStream(encode(text, Long.MAX_VALUE)), snapshots);
  }

  /** Returns what the driver has been given, if that is a stream or a reader. */
  @Nullable Repeatable giveText(NativeBlob bytes, Snapshots snapshots) throws SQLException {
    if (!dialect.has(Trait.SENDS_TEXT_AS_BYTES)) {
      return giveText(token(bytes, true, snapshots));
    } else if (!joins(snapshots)) {
      return giveText(tokenInCommand(bytes, true, snapshots));
    } else if (!has(Trait.IS_PREPARED_ON_SERVER)) {
      return giveTokenStream(bytes, true, this::setStream, snapshots);
    }
    requireFit(bytes.length(), bytes.length());
    return giveText(new String(bytes.getBytes(1, Integer.MAX_VALUE), dialect.sendingCharset()));
  }

  /** A driver that would send a reader's text as bytes gets a string. */
  @Nullable Repeatable giveText(String text) throws SQLException {
    if (dialect.has(Trait.SENDS_TEXT_AS_BYTES) && !isQuotingInDoubt()) {
      statement.setString(index, text);
      return null;
    }
    Repeatable.Text reader = new Repeatable.Text(text);
    statement.setCharacterStream(index, new WholePairsReader(reader));
    return reader;
  }

  /** For a value that a statement which is prepared on the server has in its one command. */
  String tokenInCommand(NativeBlob bytes, boolean isText, Snapshots snapshots) throws SQLException {
    String token = token(bytes, isText, snapshots);
    snapshots.bytesInCommand += has(Trait.IS_PREPARED_ON_SERVER) ? bytes.length() : 0;
    if (COMMAND + snapshots.bytesInCommand >= session.limit()) {
      throw tooLarge("The statement has at least " + (COMMAND + snapshots.bytesInCommand));
    }
    return token;
  }

  /** For a value that has given {@code size} bytes so far, and is said to have {@code length}. */
  void requireFit(long size, long length) throws SQLException {
    if (size > session.limit()) {
      throw tooLarge(
          "Parameter " + index + " has " + (length >= size ? "" + length : "at least " + size));
    }
  }

  private void setStream(@Nullable InputStream in) throws SQLException {
    statement.setBinaryStream(index, in);
  }

  /** Returns the stream that the driver has been given in the value's place. */
  Repeatable.Bytes giveTokenStream(
      NativeBlob bytes, boolean isText, Setter<InputStream> setter, Snapshots snapshots)
      throws SQLException {
    Repeatable.Bytes token =
        new Repeatable.Bytes(token(bytes, isText, snapshots).getBytes(US_ASCII));
    if (joins(snapshots)) {
      statement.setBinaryStream(index, token, bytes.length()); // So the driver leaves room for it.
    } else {
      setter.set(token);
    }
    return token;
  }

  private String token(NativeBlob bytes, boolean isText, Snapshots snapshots) throws SQLException {
    requireFit(bytes.length(), bytes.length());
    return snapshots.upload(bytes, isText);
  }

  private boolean joins(Snapshots snapshots) {
    return snapshots.isBatch && dialect.has(Trait.JOINS_BATCHES);
  }

  private SQLException tooLarge(String size) throws SQLException {
    return new SQLNonTransientException(
        size
            + " bytes, but the server's max_allowed_packet is "
            + session.limit()
            + ". Raise that setting on the server, to 1G at most, and connect again",
        SqlStates.TOO_LARGE);
  }
}
