package org.mariadb.jdbc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.sql.Clob;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Text for the tests of NativeClob. */
final class Texts {
  /** Characters that share low and high bytes with each other, and both halves of a pair. */
  static final String AWKWARD = "\0aØš\u6100\u6161€\uD861\uDC61";

  static final String LATIN1 = "\0abØÿ";

  private Texts() {}

  static String random(SplittableRandom random, String alphabet, int length) {
    char[] chars = new char[length];
    for (int i = 0; i < length; i++) {
      chars[i] = alphabet.charAt(random.nextInt(alphabet.length()));
    }
    return new String(chars);
  }

  /** The bytes at which UTF-8's rules change, in any order: some characters and much damage. */
  static byte[] nearlyUtf8(SplittableRandom random, int length) {
    String edges = "\0a\u007F\u0080\u008F\u0090\u009F\u00A0\u00BF\u00BFÀÂßàáíïðñôõÿ";
    return random(random, edges, length).getBytes(ISO_8859_1);
  }

  static String textOf(Clob clob) throws SQLException {
    return clob.getSubString(1, Math.toIntExact(clob.length()));
  }

  static String drain(Reader reader) throws IOException {
    StringWriter text = new StringWriter();
    reader.transferTo(text);
    return text.toString();
  }

  /** Names the first difference, where {@code assertEquals} would print megabytes. */
  static void assertSameText(CharSequence expected, String actual) {
    if (!actual.contentEquals(expected)) {
      int at = Arrays.mismatch(expected.toString().toCharArray(), actual.toCharArray());
      fail("Differs at index " + at + " of " + expected.length() + " and " + actual.length());
    }
  }
}
