package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;

/** A value whose bytes are about to leave their row. */
public final class IncomingValue {
  public static final int DESCRIPTION = 6 * Long.BYTES + StandIn.LENGTH;

  public final long tag;

  /** How many results of its command came before its own. */
  final int result;

  /** How many rows of the result came before its own. */
  final long row;

  final long length;

  /** The protocol's number for its column's type, in the upper half, and the collation. */
  final int format;

  public final byte[] head = new byte[StandIn.HEAD];
  final String secret;
  final long serial;

  /** Whether it is long enough to be worth a blob of its own. */
  final boolean isLarge;

  /** Reads what the native side wrote. */
  public IncomingValue(ByteBuffer description, String secret, int middling) {
    tag = description.getLong();
    result = (int) description.getLong();
    row = description.getLong();
    length = description.getLong();
    format = (int) (description.getLong() << 16 | description.getLong());
    description.get(head);
    this.secret = secret;
    serial =
        StandIn.serialOf(
            new String(
                description.array(), DESCRIPTION - StandIn.TOKEN, StandIn.TOKEN, ISO_8859_1));
    isLarge = length >= middling;
  }
}
