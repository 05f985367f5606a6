package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.Texts.assertSameText;
import static org.mariadb.jdbc.Texts.textOf;
import static org.mariadb.jdbc.testing.Fixtures.FREED;
import static org.mariadb.jdbc.testing.Fixtures.inParallel;

import java.io.Reader;
import java.io.Writer;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;

class NativeClobThreadsTest extends ClobsOnEveryStorage {
  @Test
  void noCallSeesHalfOfAWrite() throws Exception {
    List<String> texts = List.of("a".repeat(9000), "€".repeat(9000));
    NativeClob clob = clob(texts.get(0));
    inParallel(
        4,
        thread -> {
          for (int i = 0; i < 500; i++) {
            clob.setString(1, texts.get(thread % 2));
            assertTrue(texts.contains(textOf(clob)));
            assertEquals(-1, clob.position("¬", 1), "the low byte of € without its high byte");
            try (NativeClob copy = NativeClob.copyOf(clob)) {
              assertTrue(texts.contains(textOf(copy)));
            }
          }
        });
  }

  @Test
  void threadsThatShareAWriterOrAReaderLoseAndRepeatNothing() throws Exception {
    NativeClob clob = clob("");
    Writer out = clob.setCharacterStream(1);
    inParallel(
        4,
        thread -> {
          for (int c = thread; c < 4000; c += 4) {
            out.write(c);
          }
        });
    Reader in = clob.getCharacterStream();
    Set<Integer> seen = ConcurrentHashMap.newKeySet();
    inParallel(
        4,
        thread -> {
          for (int c = in.read(); c >= 0; c = in.read()) {
            assertTrue(c < 4000 && seen.add(c));
          }
        });
    assertEquals(4000, seen.size());
  }

  @Test
  void aCallThatRacesFreeGivesTheRightAnswerOrTheFreedError() throws Exception {
    String text = "a€".repeat(20_000);
    for (int round = 0; round < 50; round++) {
      NativeClob clob = clob(text);
      inParallel(
          3,
          thread -> {
            try {
              for (int i = 0; thread > 0 || i < 3; i++) {
                clob.setString(3, "a€");
                assertSameText(text, textOf(clob));
              }
            } catch (SQLException e) {
              assertEquals(FREED, e.getSQLState());
            } finally {
              clob.free();
            }
          });
    }
  }
}
