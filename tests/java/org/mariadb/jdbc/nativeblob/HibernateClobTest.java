package org.mariadb.jdbc.nativeblob;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Lob;
import java.io.IOException;
import java.io.Reader;
import java.sql.Clob;
import java.sql.SQLException;
import java.util.Arrays;
import org.hibernate.Hibernate;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.mariadb.jdbc.testing.ChildJvm;
import org.mariadb.jdbc.testing.Database;

/** Hibernate with a plain {@code @Lob Clob} that is larger than its heap. */
@Tag("server")
class HibernateClobTest {
  /** Its length is odd, so that the pair comes to lie across the edge of any buffer. */
  private static final String LINE = "Grüße aus 東京, für 5 €: \uD83D\uDE00 okay\n";

  @Entity(name = "Transcript")
  static class Transcript {
    @Id int id;

    @Lob
    @Column(length = Integer.MAX_VALUE)
    Clob text;
  }

  @Test
  void storesAndLoads200MiBUnder96MiBOfHeap() throws Exception {
    String url = Database.MARIADB_3_PREPARED.url().replace("jdbc:", "jdbc:nativeblob:");
    String output =
        ChildJvm.of(HibernateClobTest.class)
            .flags("-Xmx96m")
            .arguments(url + "&nativeblob.load=direct")
            .run()
            .requireSuccess();
    assertTrue(output.contains("Both rows match"), output);
  }

  public static void main(String[] arguments) throws Exception {
    long length = (200L << 20) / LINE.getBytes(UTF_8).length * LINE.length() + LINE.length();
    assertEquals(1, LINE.length() % 2);
    try (SessionFactory sessions =
        new Configuration()
            .setJdbcUrl(arguments[0])
            .setProperty("hibernate.hbm2ddl.auto", "create-drop")
            .addAnnotatedClass(Transcript.class)
            .buildSessionFactory()) {
      persist(sessions, 1, Hibernate.getLobHelper().createClob(new Lines(length), length));
      assertText(length, load(sessions, 1));

      Clob loaded = load(sessions, 1);
      long shorter = 1000L * LINE.length();
      loaded.truncate(shorter);
      persist(sessions, 2, loaded);
      assertText(shorter, load(sessions, 2));
      System.out.println("Both rows match");
    }
  }

  private static void persist(SessionFactory sessions, int id, Clob text) {
    Transcript transcript = new Transcript();
    transcript.id = id;
    transcript.text = text;
    sessions.inTransaction(session -> session.persist(transcript));
  }

  private static Clob load(SessionFactory sessions, int id) {
    return sessions.fromTransaction(session -> session.find(Transcript.class, id)).text;
  }

  private static void assertText(long length, Clob clob) throws IOException, SQLException {
    assertEquals(length, clob.length());
    char[] actual = new char[1 << 16];
    char[] expected = new char[actual.length];
    long position = 0;
    try (Reader in = clob.getCharacterStream();
        Reader lines = new Lines(length)) {
      for (int count; (count = in.read(actual)) >= 0; position += count) {
        assertEquals(count, lines.read(expected, 0, count));
        assertEquals(
            -1, Arrays.mismatch(expected, 0, count, actual, 0, count), "after " + position);
      }
    }
    assertEquals(length, position);
  }

  /** Fills every read, as a {@code StringReader} does, whether or not that splits a pair. */
  private static final class Lines extends Reader {
    private final long length;
    private long position;

    Lines(long length) {
      this.length = length;
    }

    @Override
    public int read(char[] target, int offset, int wanted) {
      int count = (int) Math.min(wanted, length - position);
      for (int done = 0, step; done < count; done += step, position += step) {
        int start = (int) (position % LINE.length());
        step = Math.min(count - done, LINE.length() - start);
        LINE.getChars(start, start + step, target, offset + done);
      }
      return count == 0 && wanted > 0 ? -1 : count;
    }

    @Override
    public void close() {}
  }
}
