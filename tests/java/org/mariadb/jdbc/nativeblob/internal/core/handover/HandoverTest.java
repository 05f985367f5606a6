package org.mariadb.jdbc.nativeblob.internal.core.handover;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.mariadb.jdbc.testing.Fixtures.content;
import static org.mariadb.jdbc.testing.Fixtures.inParallel;
import static org.mariadb.jdbc.testing.Fixtures.noise;
import static org.mariadb.jdbc.testing.Fixtures.serialize;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.sql.Blob;
import java.sql.Clob;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;

/** A value that has taken over a driver's content is judged by one that was made the usual way. */
class HandoverTest {
  private interface Call<T> {
    Object on(T value) throws Exception;
  }

  @BeforeAll
  static void start() {
    assertNotNull(NativeBlob.stats());
  }

  @Test
  void aBlobAndItsStreamBehaveAsEver() throws Exception {
    for (int seed = 0; seed < 2000; seed++) {
      Random random = new Random(seed);
      byte[] bytes = noise(seed, random.nextInt(40));
      byte[] padded = ByteBuffer.allocate(bytes.length + 6).put(new byte[3]).put(bytes).array();
      Blob actual =
          Handover.get().blob(new HeapBytes(new ByteArrayInputStream(padded, 3, bytes.length)));
      Blob expected = new NativeBlob(bytes);
      IdentityHashMap<Blob, InputStream> streams = new IdentityHashMap<>();
      streams.put(actual, actual.getBinaryStream());
      streams.put(expected, expected.getBinaryStream());
      compare(
          random,
          expected,
          actual,
          (at, count) ->
              List.of(
                  Blob::length,
                  it -> it.getBytes(at, count),
                  it -> it.getBytes(at, count),
                  it -> streams.get(it).readNBytes(Math.abs(count)),
                  it -> streams.get(it).read(new byte[Math.abs(count)]),
                  it -> streams.get(it).skip(count),
                  it -> it.getBinaryStream(at, count).readAllBytes(),
                  it -> it.setBytes(at, new byte[] {7}),
                  it -> serialize(it),
                  it -> {
                    it.free();
                    return it.toString();
                  }));
    }
  }

  @Test
  void aClobAndItsReaderBehaveAsEver() throws Exception {
    for (int seed = 0; seed < 3000; seed++) {
      Random random = new Random(seed);
      String text = "aé語😀 ".repeat(random.nextInt(3)) + "ascii".repeat(random.nextInt(4));
      Clob actual =
          switch (seed % 4) {
            case 0 -> Handover.get().clob(text, false);
            case 1 -> Handover.get().clob(() -> text, text.length(), false);
            case 2 -> Handover.get().clob(new NativeBlob(text.getBytes(UTF_8)), UTF_8, false);
            default ->
                Handover.get().clob(new NativeBlob(text.getBytes(UTF_16LE)), UTF_16LE, false);
          };
      Clob expected = new NativeClob(text);
      IdentityHashMap<Clob, Reader> readers = new IdentityHashMap<>();
      readers.put(actual, actual.getCharacterStream());
      readers.put(expected, expected.getCharacterStream());
      compare(
          random,
          expected,
          actual,
          (at, count) ->
              List.of(
                  Clob::length,
                  it -> it.getSubString(at, count),
                  it -> it.getSubString(at, count),
                  it -> {
                    char[] chars = new char[Math.abs(count)];
                    return readers.get(it).read(chars) + new String(chars);
                  },
                  it -> readers.get(it).skip(count),
                  it -> it.getAsciiStream().readAllBytes(),
                  it -> it.position("語", at),
                  it -> it.setString(at, "ж"),
                  it -> {
                    it.free();
                    return it.toString();
                  }));
    }
  }

  @Test
  void aWriteThatRacesWithTheMoveIsNeverLost() throws Exception {
    List<Blob> blobs = new ArrayList<>();
    for (int i = 0; i < 5000; i++) {
      blobs.add(Handover.get().blob(new HeapBytes(new ByteArrayInputStream(new byte[4]))));
    }
    inParallel(
        4,
        thread -> {
          for (Blob blob : blobs) {
            blob.setBytes(thread + 1L, new byte[] {1});
          }
        });
    for (Blob blob : blobs) {
      assertArrayEquals(new byte[] {1, 1, 1, 1}, content(blob));
      blob.free();
    }
  }

  private static <T> void compare(
      Random random, T expected, T actual, BiFunction<Integer, Integer, List<Call<T>>> calls)
      throws Exception {
    for (int step = 0; step < 8; step++) {
      List<Call<T>> choices = calls.apply(random.nextInt(30) - 1, random.nextInt(30) - 1);
      Call<T> call = choices.get(random.nextInt(choices.size()));
      assertEquals(outcome(call, expected), outcome(call, actual));
    }
    ((AutoCloseable) expected).close();
    ((AutoCloseable) actual).close();
  }

  private static <T> String outcome(Call<T> call, T value) {
    try {
      return Arrays.deepToString(new Object[] {call.on(value)});
    } catch (Exception e) {
      return e.toString();
    }
  }
}
