package org.mariadb.jdbc.nativeblob.internal.jdbc.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.security.SecureRandom;

/** Makes text that no stored value or parameter can be taken for. */
public final class Secrets {
  private static final SecureRandom RANDOM = new SecureRandom();

  private Secrets() {}

  /** Returns so many random letters from f to u. */
  public static String letters(int count) {
    byte[] letters = new byte[count];
    RANDOM.nextBytes(letters);
    for (int i = 0; i < count; i++) {
      letters[i] = (byte) ('f' + (letters[i] & 15));
    }
    return new String(letters, ISO_8859_1);
  }
}
