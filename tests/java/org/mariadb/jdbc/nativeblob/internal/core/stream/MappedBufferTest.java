package org.mariadb.jdbc.nativeblob.internal.core.stream;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.noise;

import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.InOwnJvm;

class MappedBufferTest {
  /**
   * The JVM reports such a fault a little later than it happens, so the calls go on until it has.
   */
  @InOwnJvm
  void aMappedFileThatHasShrunkIsAnErrorAndNoCrash() throws Exception {
    Path path = Files.createTempFile("mapped", null);
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw");
        NativeBlob blob = new NativeBlob(noise(1, MIB))) {
      ByteBuffer mapped = file.getChannel().map(FileChannel.MapMode.READ_WRITE, 0, MIB);
      file.setLength(8192);
      assertThrows(InternalError.class, () -> repeat(() -> blob.channel().write(mapped.clear())));
      assertThrows(InternalError.class, () -> repeat(() -> blob.channel().read(mapped.clear())));
      assertArrayEquals(noise(1, MIB), blob.getBytes(1, MIB + 1));
    } finally {
      Files.delete(path);
    }
  }

  private static void repeat(java.util.concurrent.Callable<Integer> call) throws Exception {
    for (int turn = 0; turn < 100; turn++) {
      call.call();
      Thread.sleep(1);
    }
  }
}
