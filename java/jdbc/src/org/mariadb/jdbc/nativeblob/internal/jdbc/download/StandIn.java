package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.regex.Pattern;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Secrets;

/** What a driver gets in a value's place: its first bytes, a separator, and a token. */
public final class StandIn {
  /** The length of the secret that each of a socket's stand-ins carries. */
  private static final int SECRET = 32;

  /** The length of a token: the secret, and a serial number. */
  static final int TOKEN = SECRET + 12;

  public static final int HEAD = 64;
  private static final String SEPARATOR = "____";
  static final int LENGTH = HEAD + SEPARATOR.length() + TOKEN;

  /** Matches parts too, since Connector/J may quote from the wrong place in a row. */
  private static final Pattern AFTER_HEAD =
      Pattern.compile("____@*\\d*|@{16,}\\d*".replace("@", "[" + Secrets.LETTERS + "]"));

  private StandIn() {}

  /** Cuts each stand-in that a message quotes down to its value's own first bytes. */
  static String removeFrom(String message) {
    return AFTER_HEAD.matcher(message).replaceAll("...");
  }

  static String secretOf(String token) {
    return token.substring(0, SECRET);
  }

  static long serialOf(String token) {
    return Long.parseLong(token, SECRET, TOKEN, 10);
  }

  static byte[] of(byte[] head, String token) {
    return ByteBuffer.allocate(LENGTH)
        .put(head)
        .put((SEPARATOR + token).getBytes(ISO_8859_1))
        .array();
  }

  public static String newSecret() {
    return Secrets.letters(SECRET);
  }
}
