package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Secrets;

/**
 * The large parameters of one execution or batch. The driver gets a short token for each, and
 * builds its commands as ever. At the socket, each token gives way to its value.
 */
public final class Uploads {
  /** {@code src/wire/send/offer.rs} has the same form of a token. */
  private static final int SECRET = 32;

  private static final int DIGITS = 8;

  private final String secret = Secrets.letters(SECRET);
  private final List<NativeBlob> values = new ArrayList<>();
  private final BitSet texts = new BitSet();
  private int parameters;
  private boolean isPipelined;

  /** Returns the token of a value, which must not be freed before the execution has ended. */
  public String add(NativeBlob bytes, boolean isText) {
    String number = Integer.toString(values.size());
    texts.set(values.size(), isText);
    values.add(bytes);
    return secret + "0".repeat(DIGITS - number.length()) + number;
  }

  /**
   * Says how many parameters each entry of the batch has, and whether the driver sends several
   * before it reads an answer. Then preparing an entry costs two waits, and not one.
   */
  public void describeBatch(int parametersOfEach, boolean pipelines) {
    parameters = parametersOfEach;
    isPipelined = pipelines;
  }

  void offerTo(Protocol protocol, long limit, long prepareFrom) throws SQLException {
    boolean waitsTwice =
        isPipelined
            && prepareFrom != DirectSession.NEVER
            && prepareFrom != DirectSession.IF_TOO_LONG;
    protocol.offer(secret, limit, waitsTwice ? 2 * prepareFrom : prepareFrom, parameters);
    for (int number = 0; number < values.size(); number++) {
      protocol.offerAlso(values.get(number), texts.get(number));
    }
  }
}
