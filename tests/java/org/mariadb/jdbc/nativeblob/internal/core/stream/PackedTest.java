package org.mariadb.jdbc.nativeblob.internal.core.stream;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mariadb.jdbc.testing.Fixtures.PIECE;
import static org.mariadb.jdbc.testing.Fixtures.noise;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.OnEveryStorage;

class PackedTest extends OnEveryStorage {
  @Test
  void everyShortRangeIsWrittenAndFoundAcrossTheEdgeOfAPiece() throws Exception {
    byte[] array = noise(1, 20);
    for (int offset = 0; offset < array.length; offset++) {
      for (int count = 1; count <= array.length; count++) {
        byte[] expected = Arrays.copyOfRange(array, offset, Math.min(offset + count, array.length));
        int position = PIECE - offset % 9;
        try (NativeBlob blob = new NativeBlob()) {
          assertEquals(expected.length, blob.setBytes(position, array, offset, count));
          assertArrayEquals(expected, blob.getBytes(position, 99));
          assertEquals(position, blob.position(expected, position));
          expected[expected.length - 1] ^= (byte) 0x80;
          assertEquals(-1, blob.position(expected, position));
        }
      }
    }
  }
}
