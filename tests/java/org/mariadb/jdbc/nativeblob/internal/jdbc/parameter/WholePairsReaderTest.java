package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Reads random mixes of pairs and lone halves, in random sizes, from a source of short reads. */
class WholePairsReaderTest {
  private static final String UNITS = "a\uD83D\uDE00";

  @Test
  void givesTheSameTextAndSplitsNoPair() throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < 5000; round++) {
      StringBuilder text = new StringBuilder();
      random.ints(random.nextInt(20), 0, 3).forEach(unit -> text.append(UNITS.charAt(unit)));
      Reader reader = new WholePairsReader(hesitant(text.toString(), random));
      StringBuilder read = new StringBuilder();
      int marked = -1;
      boolean hasReset = false;
      char[] buffer = new char[8];
      while (true) {
        int wanted = random.nextInt(7);
        int count = reader.read(buffer, 1, wanted);
        if (count < 0) {
          break;
        }
        assertTrue(count <= wanted && (count > 0 || wanted == 0));
        int end = read.append(buffer, 1, count).length();
        assertFalse(
            wanted > 1
                && end < text.length()
                && Character.isSurrogatePair(text.charAt(end - 1), text.charAt(end)));
        if (marked < 0 && random.nextInt(3) == 0) {
          reader.mark(Integer.MAX_VALUE);
          marked = end;
        } else if (marked >= 0 && !hasReset && random.nextInt(3) == 0) {
          reader.reset();
          read.setLength(marked);
          hasReset = true;
        }
      }
      assertEquals(text.toString(), read.toString());
    }
  }

  private static Reader hesitant(String text, Random random) {
    return new StringReader(text) {
      @Override
      public int read(char[] target, int offset, int length) throws IOException {
        return super.read(target, offset, 1 + random.nextInt(length));
      }
    };
  }
}
