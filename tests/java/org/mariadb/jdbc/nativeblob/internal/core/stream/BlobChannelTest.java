package org.mariadb.jdbc.nativeblob.internal.core.stream;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mariadb.jdbc.testing.Fixtures.FREED;
import static org.mariadb.jdbc.testing.Fixtures.PIECE;
import static org.mariadb.jdbc.testing.Fixtures.assertMentions;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;
import static org.mariadb.jdbc.testing.Fixtures.bytes;
import static org.mariadb.jdbc.testing.Fixtures.content;
import static org.mariadb.jdbc.testing.Fixtures.noise;
import static org.mariadb.jdbc.testing.Fixtures.text;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.OnEveryStorage;

class BlobChannelTest extends OnEveryStorage {
  /** Each run stays near one offset: the start, or the edge of a piece. */
  @ParameterizedTest
  @ValueSource(ints = {0, PIECE - 3000})
  void doesWhatAFileChannelDoes(int base, @TempDir Path folder) throws Exception {
    NativeBlob blob = own(new NativeBlob());
    Path file = folder.resolve("judge");
    try (SeekableByteChannel ours = blob.channel();
        SeekableByteChannel theirs = Files.newByteChannel(file, CREATE_NEW, READ, WRITE)) {
      for (int seed = 0; seed < 2000; seed++) {
        assertEquals(step(theirs, base, seed), step(ours, base, seed), "seed " + seed);
      }
    }
    assertArrayEquals(Files.readAllBytes(file), content(blob));
  }

  /** Makes a random call, and returns all that can be seen afterwards. */
  private static List<Object> step(SeekableByteChannel channel, int base, int seed)
      throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    int size = random.nextInt(4) == 0 ? random.nextInt(3) : random.nextInt(2000);
    ByteBuffer whole =
        random.nextBoolean() ? ByteBuffer.allocate(size + 8) : ByteBuffer.allocateDirect(size + 8);
    ByteBuffer buffer = whole.put(noise(seed, size + 8)).position(2).slice();
    buffer.position(2).limit(size + 2);
    if (random.nextInt(4) == 0) {
      buffer = buffer.asReadOnlyBuffer();
    }
    long offset = random.nextInt(20) == 0 ? -1 : base + random.nextInt(6000);
    Object result;
    try {
      result =
          switch (random.nextInt(8)) {
            case 0 -> channel.truncate(offset) == channel;
            case 1, 2 -> channel.position(offset) == channel;
            case 3, 4 -> channel.write(buffer);
            default -> channel.read(buffer);
          };
    } catch (IllegalArgumentException e) {
      result = e.getClass();
    }
    return List.of(
        result,
        channel.position(),
        channel.size(),
        buffer.position(),
        buffer.limit(),
        whole.clear());
  }

  @Test
  void oneCallMovesManyPiecesAndLeavesCopiesAlone() throws Exception {
    byte[] bytes = noise(1, 2 * PIECE + 5);
    NativeBlob original = blob("abc");
    SeekableByteChannel channel = own(NativeBlob.copyOf(original)).channel();
    ByteBuffer buffer = ByteBuffer.allocateDirect(bytes.length);
    assertEquals(bytes.length, channel.write(buffer.put(bytes).flip()));
    buffer.clear().put(new byte[bytes.length]).clear();
    assertEquals(bytes.length, channel.position(0).read(buffer));
    assertEquals(ByteBuffer.wrap(bytes), buffer.flip());
    assertEquals("abc", text(original));
  }

  @Test
  void seesOtherWritesAndHasAPositionOfItsOwn() throws Exception {
    NativeBlob blob = blob("ab");
    SeekableByteChannel channel = blob.channel();
    blob.channel().position(2).write(ByteBuffer.wrap(bytes("c")));
    ByteBuffer buffer = ByteBuffer.allocate(3);
    assertEquals(3, channel.read(buffer));
    assertEquals("abc", text(buffer.array()));
  }

  @Test
  void aRefusedWriteMovesNothing() throws Exception {
    SeekableByteChannel channel = blob("abc").channel().position(Long.MAX_VALUE);
    for (ByteBuffer buffer : List.of(ByteBuffer.allocate(5), ByteBuffer.allocateDirect(5))) {
      assertEquals(-1, channel.read(buffer));
      assertMentions(
          assertThrows(IOException.class, () -> channel.write(buffer)), "nativeblob.maxSize");
      assertEquals(0, buffer.position());
      assertEquals(List.of(Long.MAX_VALUE, 3L), List.of(channel.position(), channel.size()));
    }
  }

  @Test
  void closingEndsTheChannelAndNotTheBlob() throws Exception {
    NativeBlob blob = blob("abc");
    SeekableByteChannel channel = blob.channel();
    channel.close();
    channel.close();
    assertFalse(channel.isOpen());
    callsOnTheBlob(channel).forEach(call -> assertThrows(ClosedChannelException.class, call));
    assertThrows(ClosedChannelException.class, channel::position);
    assertThrows(ClosedChannelException.class, () -> channel.position(0));
    assertEquals("abc", text(blob));
  }

  @Test
  void aFreedBlobIsAnError() throws Exception {
    NativeBlob blob = blob("abc");
    SeekableByteChannel channel = blob.channel();
    blob.free();
    for (Executable call : callsOnTheBlob(channel)) {
      assertMentions(assertThrows(IOException.class, call), "freed");
    }
    assertRefused(FREED, blob::channel);
  }

  private static List<Executable> callsOnTheBlob(SeekableByteChannel channel) {
    return List.of(
        () -> channel.read(ByteBuffer.allocate(1)),
        () -> channel.read(ByteBuffer.allocateDirect(1)),
        () -> channel.write(ByteBuffer.allocate(0)),
        () -> channel.write(ByteBuffer.allocateDirect(1)),
        () -> channel.truncate(0),
        channel::size);
  }
}
