package org.mariadb.jdbc.nativeblob.internal.core.memory;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;
import static org.mariadb.jdbc.testing.Fixtures.bytes;
import static org.mariadb.jdbc.testing.Fixtures.content;
import static org.mariadb.jdbc.testing.Fixtures.noise;
import static org.mariadb.jdbc.testing.Fixtures.text;

import java.io.InputStream;
import java.io.Reader;
import java.lang.management.ClassLoadingMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.testing.Fixtures;
import org.mariadb.jdbc.testing.InOwnJvm;

/** A heap that is full during the first shortage spoils nothing for later ones. */
class FullHeapTest {
  private static final String HEAP = "-Xmx16m";
  private static final String SERIAL = "-XX:+UseSerialGC";
  private static final String BUDGET = "-Dnativeblob.maxMemory=1m";

  /** A write that fits, but is long enough to take the same native method as one that does not. */
  private static final int LINKS_THE_METHOD = 1000;

  private final byte[] tooMuch = noise(1, 2 * MIB);

  /** A chain of arrays, each of which holds the one before. */
  private Object @Nullable [] ballast;

  @InOwnJvm({HEAP, SERIAL, BUDGET})
  void spillingWorksDuringAndAfter() throws Exception {
    NativeBlob first = new NativeBlob(new byte[1]);
    first.setBytes(1, tooMuch, 0, LINKS_THE_METHOD);
    fillTheHeap();
    boolean isRefused = isRefusedOnceTheHeapAllows(first);
    ballast = null;
    assertFalse(isRefused);

    assertArrayEquals(tooMuch, content(first));
    for (int i = 0; i < 50; i++) {
      assertArrayEquals(tooMuch, content(new NativeBlob(tooMuch)));
    }
    assertTrue(NativeBlob.stats().getCollectedBlobs() > 0);
  }

  @InOwnJvm({HEAP, SERIAL, BUDGET, "-Dnativeblob.spillDir=none"})
  void aRefusalIsClearAgainAfter() throws Exception {
    NativeBlob blob = new NativeBlob(new byte[1]);
    blob.setBytes(1, tooMuch, 0, LINKS_THE_METHOD);
    fillTheHeap();
    boolean isRefused = isRefusedOnceTheHeapAllows(blob);
    ballast = null;
    assertTrue(isRefused);
    assertRefused("53200", () -> blob.setBytes(1, tooMuch), "nativeblob.maxMemory");
  }

  @InOwnJvm({HEAP, SERIAL})
  void aDirectBufferThatCannotBeReadChangesNothing() throws Exception {
    NativeBlob blob = Fixtures.blob("old content");
    ByteBuffer direct = ByteBuffer.allocateDirect(11).put(bytes("old content"));
    SeekableByteChannel channel = blob.channel();
    channel.write(direct.flip());
    direct.clear().put(bytes("new content"));
    channel.position(0);
    fillTheHeap();
    OutOfMemoryError failure = null;
    try {
      channel.write(direct.flip());
    } catch (OutOfMemoryError e) {
      failure = e;
    }
    ballast = null;
    assertNotNull(failure);
    assertEquals("old content", text(blob));
  }

  @InOwnJvm({HEAP, SERIAL, "-Xint"})
  void readingIntoTheCallersArrayNeedsNoHeap() throws Exception {
    InputStream in = Fixtures.blob("ab").getBinaryStream();
    Reader text = new NativeClob("cd").getCharacterStream();
    byte[] bytes = new byte[1];
    char[] chars = new char[1];
    int count = in.read(bytes) + text.read(chars);
    fillTheHeap();
    count += in.read(bytes) + text.read(chars);
    ballast = null;
    assertEquals("4bd", "" + count + (char) bytes[0] + chars[0]);
  }

  @InOwnJvm({HEAP, SERIAL, "-Xint"})
  void theFirstFreeGivesTheBytesBack() {
    NativeBlob blob = new NativeBlob(new byte[1]);
    fillTheHeap();
    try {
      blob.free();
    } catch (OutOfMemoryError whileResolvingAClass) {
      // The JVM may throw that at any first call.
    }
    ballast = null;
    assertEquals(0, NativeBlob.stats().getLiveBlobs());
  }

  /** That covers initializers, lambdas and joined strings alike. The compiler loads some too. */
  @InOwnJvm({HEAP, SERIAL, BUDGET, "-Xint"})
  void theFirstShortagesLoadNoClass() throws Exception {
    ClassLoadingMXBean classes = ManagementFactory.getClassLoadingMXBean();
    assertNotNull(new NativeBlob(new byte[LINKS_THE_METHOD]));
    classes.setVerbose(true); // So that a failure names the class.
    long loaded = classes.getTotalLoadedClassCount();
    NativeBlob[] live = new NativeBlob[200];
    for (int i = 0; i < live.length; i++) {
      live[i] = new NativeBlob(tooMuch);
    }
    long loadedSince = classes.getTotalLoadedClassCount() - loaded;
    classes.setVerbose(false);
    assertEquals(0, loadedSince);
    assertEquals(1, NativeBlob.stats().getCollectedBlobs());
    assertEquals(live.length, NativeBlob.stats().getLiveBlobs());
    assertArrayEquals(tooMuch, content(live[0]));
  }

  /** The heap comes back bit by bit, so that each allocation on the way has its turn to fail. */
  private boolean isRefusedOnceTheHeapAllows(NativeBlob blob) {
    while (true) {
      try {
        return blob.setBytes(1, tooMuch, 0, tooMuch.length) < 0;
      } catch (SQLException refusal) {
        return true;
      } catch (OutOfMemoryError stillFull) {
        ballast = (Object[]) ballast[0];
      }
    }
  }

  private void fillTheHeap() {
    for (int length = 1 << 16; length >= 1; length /= 16) {
      try {
        while (true) {
          Object[] link = new Object[length];
          link[0] = ballast;
          ballast = link;
        }
      } catch (OutOfMemoryError full) {
        // Smaller ones may still fit.
      }
    }
  }
}
