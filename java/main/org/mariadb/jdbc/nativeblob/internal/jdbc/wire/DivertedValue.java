package org.mariadb.jdbc.nativeblob.internal.jdbc.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.sql.SQLException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.core.stream.UnbufferedOutputStream;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Copies;

/** A value that was taken out of its row: its bytes, or the reason why they could not be kept. */
public final class DivertedValue {
  /** The length of the secret that each of a socket's stand-ins carries. */
  public static final int SECRET = 32;

  /** A stand-in ends with a token of this length: the secret, and a serial number. */
  public static final int TOKEN = SECRET + 12;

  /** A stand-in starts with so many of the value's bytes. */
  static final int HEAD = 64;

  static final int DESCRIPTION = 6 * Long.BYTES + HEAD + 4 + TOKEN;

  /** Matches parts too, since Connector/J may quote from the wrong place in a row. */
  private static final Pattern AFTER_HEAD = Pattern.compile("____[f-u]*\\d*|[f-u]{16,}\\d*");

  final long tag;

  /** How many results of its command came before its own. */
  public final int result;

  /** How many rows of the result came before its own. */
  public final long row;

  private final long length;

  /** The protocol's number for its column's type. */
  public final int type;

  public final int collation;
  public final byte[] standIn;

  // The reading thread fills the value, and any other may free it meanwhile.
  private @Nullable NativeBlob blob;
  private @Nullable UnbufferedOutputStream filler;
  private @Nullable SQLException failure;
  private volatile boolean isFreed;
  private long arrived;
  private volatile boolean isWhole;

  /** Reads what the scanner wrote. */
  DivertedValue(ByteBuffer description) {
    tag = description.getLong();
    result = (int) description.getLong();
    row = description.getLong();
    length = description.getLong();
    type = (int) description.getLong();
    collation = (int) description.getLong();
    standIn = new byte[description.remaining()];
    description.get(standIn);
  }

  /** Cuts each stand-in that a message quotes down to its value's own first bytes. */
  public static String withoutStandIns(String message) {
    return AFTER_HEAD.matcher(message).replaceAll("...");
  }

  /** Makes a secret without digits or an exponent's e, so that no driver takes it for a number. */
  static byte[] newSecret(SecureRandom random) {
    byte[] secret = new byte[SECRET];
    random.nextBytes(secret);
    for (int i = 0; i < SECRET; i++) {
      secret[i] = (byte) ('f' + (secret[i] & 15));
    }
    return secret;
  }

  public String token() {
    return new String(standIn, standIn.length - TOKEN, TOKEN, ISO_8859_1);
  }

  /** Returns an independent blob that shares the value's storage. */
  public NativeBlob copy() throws SQLException {
    return NativeBlob.copyOf(whole());
  }

  public byte[] bytes() throws SQLException {
    return whole().getBytes(1, Math.toIntExact(length));
  }

  public void free() {
    isFreed = true;
    NativeBlob stored = blob;
    if (stored != null) {
      stored.free();
    }
  }

  /** Stores the next bytes. A refusal is kept for the getters, so that the row goes on arriving. */
  void append(byte[] bytes, int offset, int count) {
    arrived += count;
    if (isFreed) {
      return;
    }
    try {
      if (filler == null) {
        blob = Copies.empty();
        filler = (UnbufferedOutputStream) blob.appendStream();
      }
      filler.write(bytes, offset, count);
      if (hasEnded()) {
        filler.finish();
        isWhole = true;
      } else if (arrived == HEAD) {
        filler.expect(length);
      }
    } catch (SQLException e) {
      fail(e);
    } catch (IOException e) {
      fail(
          e.getCause() instanceof SQLException ? (SQLException) e.getCause() : new SQLException(e));
    }
  }

  boolean hasEnded() {
    return arrived == length;
  }

  /** Frees a value whose remaining bytes will never come. */
  void abandon() {
    if (!isWhole) {
      free();
    }
  }

  private void fail(SQLException e) {
    failure = e;
    free();
  }

  private NativeBlob whole() throws SQLException {
    if (failure != null) {
      String message = "A value of " + length + " bytes could not be kept. " + failure.getMessage();
      throw new SQLException(message, failure.getSQLState(), failure);
    }
    if (!isWhole || blob == null) {
      throw new SQLException("The value did not arrive whole", SqlStates.LENGTH_MISMATCH);
    }
    return blob;
  }
}
