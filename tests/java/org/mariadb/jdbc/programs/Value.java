package org.mariadb.jdbc.programs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.StringReader;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.mariadb.jdbc.MariaDbBlob;
import org.mariadb.jdbc.MariaDbClob;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.testing.Fixtures;

/** A parameter's value. All steps that name one {@code id} get the same object. */
record Value(int id, Kind kind, Alphabet alphabet, int length) {
  enum Kind {
    ARRAY,
    NATIVE_BLOB,
    OTHER_BLOB,
    ARRAY_STREAM,
    ONCE_STREAM,
    BUFFERED_STREAM,
    FAILING_STREAM,
    STRING,
    NATIVE_CLOB,
    OTHER_CLOB,
    STRING_READER,
    ONCE_READER,
    FAILING_READER;

    boolean isText() {
      return compareTo(STRING) >= 0;
    }

    boolean isStream() {
      return name().endsWith("STREAM") || name().endsWith("READER");
    }

    boolean fails() {
      return name().startsWith("FAILING");
    }
  }

  enum Alphabet {
    LETTERS("abc"),
    DIGITS("1"),
    LATIN("café ü"),
    WIDE("aé語Ж"),
    SPECIAL("a'\\\"?\0\n%_"),
    PAIRS("a😀"),
    NOISE("");

    private final String letters;

    Alphabet(String letters) {
      this.letters = letters;
    }
  }

  /** Makes the object that the program binds. */
  Object open() {
    return switch (kind) {
      case ARRAY -> bytes();
      case NATIVE_BLOB -> new NativeBlob(bytes());
      case OTHER_BLOB -> new MariaDbBlob(bytes());
      case ARRAY_STREAM -> new ByteArrayInputStream(bytes());
      case ONCE_STREAM, FAILING_STREAM -> readOnce(bytes());
      case BUFFERED_STREAM -> new BufferedInputStream(readOnce(bytes()));
      case STRING -> text();
      case NATIVE_CLOB -> new NativeClob(text());
      case OTHER_CLOB -> new MariaDbClob(text().getBytes(UTF_8));
      case STRING_READER -> new StringReader(text());
      case ONCE_READER, FAILING_READER ->
          new InputStreamReader(readOnce(text().getBytes(UTF_8)), UTF_8);
    };
  }

  byte[] bytes() {
    return alphabet == Alphabet.NOISE
        ? Fixtures.noise(id, length)
        : Arrays.copyOf(text().getBytes(UTF_8), length);
  }

  String text() {
    int[] letters = alphabet.letters.codePoints().toArray();
    SplittableRandom random = new SplittableRandom(id);
    StringBuilder text = new StringBuilder(length + 1);
    while (text.length() < length) {
      text.appendCodePoint(letters[random.nextInt(letters.length)]);
    }
    return text.toString();
  }

  /** Gives short reads, as a socket does, and has no mark. */
  private InputStream readOnce(byte[] bytes) {
    InputStream in = new ByteArrayInputStream(bytes);
    return new InputStream() {
      @Override
      public int read() throws IOException {
        return orFail(in.read());
      }

      @Override
      public int read(byte[] target, int offset, int count) throws IOException {
        return orFail(in.read(target, offset, Math.min(count, 3000)));
      }

      private int orFail(int result) throws IOException {
        if (result < 0 && kind.fails()) {
          throw new IOException("The source hung up");
        }
        return result;
      }
    };
  }

  @Override
  public String toString() {
    return "#" + id + " " + kind + " of " + length + " " + alphabet;
  }
}
