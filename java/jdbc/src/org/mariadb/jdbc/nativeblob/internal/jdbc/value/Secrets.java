package org.mariadb.jdbc.nativeblob.internal.jdbc.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.security.SecureRandom;

/** Makes text that no stored value or parameter can be taken for. */
public final class Secrets {
  private static final SecureRandom RANDOM = new SecureRandom();

  /** No digit or exponent's e makes these a number, and in hexadecimal they have only digits. */
  public static final String LETTERS = "abcdfghipqrstuvw";

  private Secrets() {}

  /** Returns so many random letters. */
  public static String letters(int count) {
    byte[] letters = new byte[count];
    RANDOM.nextBytes(letters);
    for (int i = 0; i < count; i++) {
      letters[i] = (byte) LETTERS.charAt(letters[i] & 15);
    }
    return new String(letters, ISO_8859_1);
  }
}
