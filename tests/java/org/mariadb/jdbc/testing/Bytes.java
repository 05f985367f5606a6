package org.mariadb.jdbc.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Values to store, and a way to read them back. */
public final class Bytes {
  private Bytes() {}

  public static byte[] of(String text) {
    return text.getBytes(UTF_8);
  }

  public static byte[] of(Blob blob) throws SQLException {
    try (InputStream in = blob.getBinaryStream()) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static byte[] random(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return bytes;
  }

  public static byte[] everyValue() {
    byte[] bytes = new byte[256];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) i;
    }
    return bytes;
  }

  /** Empty, every byte value, and more than any driver's buffer; with NULL at the end. */
  public static List<byte[]> samples() {
    return Arrays.asList(new byte[0], everyValue(), random(300_001), null);
  }
}
