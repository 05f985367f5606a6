package org.mariadb.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mariadb.jdbc.Texts.assertSameText;
import static org.mariadb.jdbc.Texts.drain;
import static org.mariadb.jdbc.Texts.textOf;
import static org.mariadb.jdbc.testing.Fixtures.RANGE;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;

import java.io.OutputStream;
import java.io.Writer;
import java.sql.SQLException;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Seeded sequences of calls against a StringBuilder. */
class NativeClobModelTest extends ClobsOnEveryStorage {
  private final StringBuilder model = new StringBuilder();
  private SplittableRandom random;
  private NativeClob clob;
  private int longestText;

  @ParameterizedTest
  @CsvSource({"1, 0, 12, 4000", "2, 0, 300, 2000", "3, 0, 100000, 150", "4, 2090000, 20000, 80"})
  void agreesWithAStringBuilder(long seed, int initialLength, int longestText, int steps)
      throws Exception {
    this.random = new SplittableRandom(seed);
    this.longestText = longestText;
    model.append(Texts.random(random, Texts.LATIN1, initialLength));
    clob = clob(model.toString());
    for (int step = 0; step < steps; step++) {
      // Near the end, so that a long text is changed around the edge of its first piece.
      int reach = Math.min(model.length(), 3 * longestText);
      act(model.length() - (random.nextInt(4) == 0 ? 0 : random.nextInt(reach + 1)));
      assertEquals(model.length(), clob.length());
      assertSameText(model, textOf(clob));
    }
    NativeClob fresh = clob(model.toString());
    assertEquals(fresh, clob);
    assertEquals(fresh.hashCode(), clob.hashCode());
  }

  private void act(int at) throws Exception {
    String text = someText();
    String part = model.substring(at, Math.min(model.length(), at + text.length()));
    switch (random.nextInt(12)) {
      case 0, 1 -> {
        assertEquals(text.length(), clob.setString(at + 1L, text));
        overwrite(at, text);
      }
      case 2 -> {
        int offset = random.nextInt(text.length() + 1);
        String cut = text.substring(offset, Math.min(text.length(), offset + 5));
        assertEquals(cut.length(), clob.setString(at + 1L, text, offset, 5));
        overwrite(at, cut);
      }
      case 3 -> {
        try (Writer out = clob.setCharacterStream(at + 1L)) {
          out.write(text.toCharArray());
          out.append('€').write(text, 0, text.length() / 2);
        }
        overwrite(at, text + '€' + text.substring(0, text.length() / 2));
      }
      case 4 -> {
        try (OutputStream out = clob.setAsciiStream(at + 1L)) {
          out.write(text.getBytes(UTF_8));
        }
        overwrite(at, new String(text.getBytes(UTF_8), UTF_8));
      }
      case 5 -> {
        clob.truncate(at);
        model.setLength(at);
      }
      case 6 -> assertSameText(part, clob.getSubString(at + 1L, text.length()));
      case 7 -> assertSameText(part, drain(clob.getCharacterStream(at + 1L, part.length())));
      case 8 -> find(text.substring(0, Math.min(text.length(), random.nextInt(7))), at / 2);
      case 9 -> find(part, random.nextInt(at + 2));
      case 10 -> {
        NativeClob original = clob;
        clob = own(NativeClob.copyOf(original));
        original.setString(at + 1L, text);
        original.free();
      }
      default -> assertRefused(RANGE, () -> clob.setString(model.length() + 2L, text));
    }
  }

  private void find(String pattern, int from) throws SQLException {
    int index = from > model.length() ? -1 : model.indexOf(pattern, from);
    long expected = index < 0 ? -1 : index + 1L;
    assertEquals(expected, clob.position(pattern, from + 1L));
    try (NativeClob asClob = new NativeClob(pattern)) {
      assertEquals(expected, clob.position(asClob, from + 1L));
    }
  }

  private void overwrite(int at, String text) {
    model.replace(at, at + text.length(), text);
  }

  private String someText() {
    String alphabet = random.nextBoolean() ? Texts.LATIN1 : Texts.AWKWARD;
    return Texts.random(random, alphabet, random.nextInt(longestText));
  }
}
