package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.OnEveryStorage.neverFreed;
import static org.mariadb.jdbc.testing.Fixtures.KIB;
import static org.mariadb.jdbc.testing.Fixtures.MIB;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.StringReader;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.testing.InOwnJvm;

/** Each of our streams and readers, with the JDK's own over the same content as the judge. */
class StreamContractsTest {
  private static final List<String> WORDS = List.of("ascii ", "é", "語", "😀", "x".repeat(5000));

  @Test
  void readersSkipMarkAndResetAsAStringReaderDoes() throws Exception {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      String text = textOf(random);
      try (NativeClob clob = new NativeClob(text.getBytes(UTF_8));
          Reader actual =
              seed % 2 == 0
                  ? clob.getCharacterStream()
                  : new LargeReader(new NativeBlob(text.getBytes(UTF_8)), UTF_8)) {
        Reader expected = new StringReader(text);
        for (int step = 0; step < 20; step++) {
          int count = random.nextInt(random.nextBoolean() ? 3 : 9000);
          int choice = random.nextInt(6);
          assertEquals(act(expected, choice, count), act(actual, choice, count), "seed " + seed);
        }
        assertThrows(IllegalArgumentException.class, () -> actual.mark(-1));
        assertThrows(IllegalArgumentException.class, () -> actual.skip(-1));
        assertThrows(IndexOutOfBoundsException.class, () -> actual.read(new char[1], 1, 1));
      }
    }
  }

  @Test
  void aLargeReaderDecodesOnceHoweverOftenItReturnsToAMark() throws Exception {
    long before = neverFreed();
    try (Reader text =
        new LargeReader(new NativeBlob("é".repeat(10 * MIB).getBytes(UTF_8)), UTF_8)) {
      var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
      long allocated = threads.getCurrentThreadAllocatedBytes();
      char[] chars = new char[40_000];
      long total = 0;
      for (int count; (count = readFully(text, chars)) > 0; text.mark(chars.length)) {
        text.reset();
        total += text.skip(count);
      }
      assertEquals(10 * MIB, total);
      assertTrue(threads.getCurrentThreadAllocatedBytes() - allocated < 40 * MIB);
    }
    assertEquals(before, neverFreed());
  }

  @Test
  void streamsReadAndSkipAsAByteArrayInputStreamDoes() throws Exception {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      byte[] bytes = textOf(random).getBytes(UTF_8);
      try (NativeClob clob = new NativeClob(bytes);
          NativeBlob blob = new NativeBlob(bytes)) {
        InputStream expected = new ByteArrayInputStream(bytes);
        InputStream actual = seed % 2 == 0 ? clob.getAsciiStream() : blob.getBinaryStream();
        for (int step = 0; step < 10; step++) {
          int count = random.nextInt(random.nextBoolean() ? 3 : 9000);
          assertEquals(expected.read(), actual.read());
          assertArrayEquals(expected.readNBytes(count), actual.readNBytes(count));
          assertEquals(expected.skip(step), actual.skip(step));
          assertEquals(0, actual.read(bytes, 0, 0));
          assertEquals(expected.available() > 0, actual.available() > 0);
          assertTrue(actual.available() <= expected.available());
        }
        assertArrayEquals(expected.readAllBytes(), actual.readAllBytes());
      }
    }
  }

  @Test
  void utf8IsDecodedAsTheJdkDoesWhereverItIsCutOrDamaged() throws Exception {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      byte[] bytes =
          ("x".repeat(seed % 5) + "語😀é".repeat(random.nextInt(9000)) + textOf(random))
              .getBytes(UTF_8);
      if (seed % 3 == 0 && bytes.length > 0) {
        bytes[Math.min(bytes.length - 1, 16 * KIB - random.nextInt(6))] =
            (byte) (0x80 + random.nextInt(0x80));
      }
      try (NativeClob made = new NativeClob(bytes);
          NativeClob written = new NativeClob()) {
        try (OutputStream out = written.setAsciiStream(1)) {
          out.write(bytes);
        }
        assertEquals(new String(bytes, UTF_8), made.getSubString(1, bytes.length));
        assertEquals(made, written);
      }
    }
  }

  @InOwnJvm("-Xmx100m")
  void oneLongWriteTakesNoHeapOfItsOwn() throws Exception {
    byte[] bytes = new byte[40_000_000];
    try (NativeClob clob = new NativeClob();
        NativeBlob blob = new NativeBlob()) {
      OutputStream out = clob.setAsciiStream(1);
      out.write(0xc3);
      out.write(bytes);
      blob.setBinaryStream(1).write(bytes);
      blob.channel().write(ByteBuffer.wrap(bytes).asReadOnlyBuffer());
      assertEquals(
          List.of(bytes.length + 1L, (long) bytes.length), List.of(clob.length(), blob.length()));
    }
  }

  private static String textOf(Random random) {
    return Stream.generate(() -> WORDS.get(random.nextInt(WORDS.size())))
        .limit(random.nextInt(40))
        .collect(Collectors.joining());
  }

  private static Object act(Reader in, int choice, int count) throws IOException {
    switch (choice) {
      case 0 -> in.mark(count);
      case 1 -> in.reset();
      case 2 -> {
        return in.skip(count);
      }
      case 3 -> {
        return in.read() + " " + in.ready() + in.read(new char[0]);
      }
      default -> {
        char[] chars = new char[count];
        return readFully(in, chars) + new String(chars);
      }
    }
    return choice;
  }

  private static int readFully(Reader in, char[] chars) throws IOException {
    int filled = 0;
    for (int count = 0; count >= 0 && filled < chars.length; filled += Math.max(count, 0)) {
      count = in.read(chars, filled, chars.length - filled);
    }
    return filled;
  }
}
