package org.mariadb.jdbc.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.function.Executable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeBlobStats;

/** Values and checks that the tests of NativeBlob share. */
public final class Fixtures {
  public static final int KIB = 1024;
  public static final int MIB = 1024 * KIB;
  public static final long GIB = 1024L * MIB;

  /** Where one piece of native storage ends and the next begins. */
  public static final int PIECE = 2 * MIB;

  public static final String FREED = "0F001";
  public static final String NULL = "22004";
  public static final String RANGE = "22011";

  private Fixtures() {}

  public static byte[] bytes(String text) {
    return text.getBytes(ISO_8859_1);
  }

  public static String text(byte[] bytes) {
    return new String(bytes, ISO_8859_1);
  }

  public static String text(Blob blob) throws SQLException {
    return text(content(blob));
  }

  public static byte[] content(Blob blob) throws SQLException {
    return blob.getBytes(1, (int) blob.length());
  }

  public static NativeBlob blob(String text) {
    return new NativeBlob(bytes(text));
  }

  public static byte[] noise(long seed, int length) {
    byte[] bytes = new byte[length];
    new SplittableRandom(seed).nextBytes(bytes);
    return bytes;
  }

  public static byte[] serialize(Object value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return bytes.toByteArray();
  }

  public static Object deserialize(byte[] bytes) throws IOException, ClassNotFoundException {
    return new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
  }

  /** Checks the SQLState, and that the message has each of the parts. */
  public static SQLException assertRefused(String state, Executable call, String... parts) {
    SQLException refusal = assertThrows(SQLException.class, call);
    assertEquals(state, refusal.getSQLState(), refusal.getMessage());
    assertMentions(refusal, parts);
    return refusal;
  }

  public static void assertMentions(Throwable thrown, String... parts) {
    for (String part : parts) {
      assertTrue(thrown.getMessage().contains(part), thrown.getMessage() + " lacks " + part);
    }
  }

  public static void assertNothingHeld() {
    NativeBlobStats stats = NativeBlob.stats();
    assertEquals(
        List.of(0L, 0L, 0L),
        List.of(stats.getLiveBlobs(), stats.getMemoryBytes(), stats.getDiskBytes()),
        stats.toString());
  }

  public static void collectUntil(BooleanSupplier done) throws InterruptedException {
    for (int attempt = 0; !done.getAsBoolean(); attempt++) {
      assertTrue(attempt < 1000, () -> "Still waiting, with " + NativeBlob.stats());
      System.gc();
      Thread.sleep(10);
    }
  }

  /** A size from /proc/self/status, such as VmRSS. */
  public static long processBytes(String field) throws IOException {
    String status = Files.readString(Path.of("/proc/self/status"));
    return Long.parseLong(status.replaceAll("(?s).*" + field + ":\\s*(\\d+) kB.*", "$1")) * KIB;
  }

  /** Runs the work on several threads, and passes on the first failure. */
  public static void inParallel(int threads, Work work) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<Future<?>> results = new ArrayList<>();
      for (int i = 0; i < threads; i++) {
        int thread = i;
        results.add(
            pool.submit(
                () -> {
                  work.run(thread);
                  return null;
                }));
      }
      for (Future<?> result : results) {
        result.get();
      }
    } finally {
      pool.shutdownNow();
    }
  }

  public interface Work {
    void run(int thread) throws Exception;
  }
}
