package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Random;
import org.junit.jupiter.api.Test;

class Utf8ReaderTest {
  private static final int[] BYTES = {
    'a', 0x80, 0x9F, 0xA0, 0xBF, 0xC0, 0xC3, 0xE0, 0xE2, 0xED, 0xF0, 0xF4, 0xFF
  };

  @Test
  void anyBytesAcrossItsBuffersReadAsTheirString() throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < 3000; round++) {
      byte[] bytes = new byte[32 * 1024 - 2 + random.nextInt(8)];
      for (int at = bytes.length - 12; at < bytes.length; at++) {
        bytes[at] = (byte) BYTES[random.nextInt(BYTES.length)];
      }
      StringWriter text = new StringWriter();
      new Utf8Reader(new ByteArrayInputStream(bytes)).transferTo(text);
      assertEquals(new String(bytes, UTF_8), text.toString());
    }
  }
}
