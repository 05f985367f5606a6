package org.mariadb.jdbc.nativeblob.internal.jdbc.send;

import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;

/** The uploads of one execution or batch. */
public final class Uploads implements AutoCloseable {
  private final Map<String, Upload> byToken = new HashMap<>();

  /** The server's {@code max_allowed_packet}. */
  final long limit;

  /** How many parameters each entry of a batch has, which a bulk command does not say. */
  int parameters;

  private long maxSize;
  private byte[] buffer = {};

  Uploads(long limit) {
    this.limit = limit;
  }

  /** Takes over those of {@code more}. */
  void addAll(Uploads more) {
    byToken.putAll(more.byToken);
    maxSize += more.maxSize;
  }

  void add(Upload upload) throws SQLException {
    byToken.put(upload.token, upload);
    maxSize += upload.maxSize();
  }

  /** Returns null if a stored value merely looks like a token. */
  @Nullable Upload find(String token) {
    return byToken.get(token);
  }

  /** What all take at most, if escaping doubles them. */
  long maxEscapedSize() {
    return 2 * maxSize;
  }

  /** Lends the one buffer that all of them are sent through. */
  ByteBuffer buffer(int size) {
    buffer = buffer.length == size ? buffer : new byte[size];
    return Packets.fields(buffer);
  }

  /** A last guard against a driver that writes a token in a way that we do not know. */
  void requireSent() throws SQLException {
    if (!byToken.values().stream().allMatch(upload -> upload.isSent)) {
      throw new SQLNonTransientException(
          "A large parameter was not found in the driver's command, so the statement may have run without it. Roll back, check the parameter's index, or set nativeblob.send=driver",
          SqlStates.NOT_SUPPORTED);
    }
  }

  /** {@code size} says what is too large, as in "has 17 bytes". */
  static String tooLarge(String size, long limit) {
    return size
        + ", but the server's max_allowed_packet is "
        + limit
        + ". Raise that setting on the server, to 1G at most, and connect again";
  }

  @Override
  public void close() {
    byToken.values().forEach(Upload::close);
    // The statement's execution outlives this, perhaps in a cache.
    byToken.clear();
    buffer = new byte[0];
  }
}
