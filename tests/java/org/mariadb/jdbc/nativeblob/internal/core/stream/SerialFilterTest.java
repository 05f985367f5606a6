package org.mariadb.jdbc.nativeblob.internal.core.stream;

import static java.io.ObjectInputFilter.Config.createFilter;
import static java.io.ObjectInputFilter.Status.ALLOWED;
import static java.io.ObjectInputFilter.Status.REJECTED;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.assertMentions;
import static org.mariadb.jdbc.testing.Fixtures.content;
import static org.mariadb.jdbc.testing.Fixtures.noise;
import static org.mariadb.jdbc.testing.Fixtures.serialize;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.InvalidClassException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.util.stream.Stream;
import javax.sql.rowset.serial.SerialBlob;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.OnEveryStorage;

class SerialFilterTest extends OnEveryStorage {
  private static final String ONLY_OURS = "org.mariadb.jdbc.NativeBlob;!*";

  static Stream<ObjectInputFilter> aLimitRefusesBeforeTheContentIsRead() {
    return Stream.of(
        createFilter("maxbytes=4096;maxarray=4096"),
        createFilter("maxbytes=4096"),
        createFilter("maxarray=4096;" + ONLY_OURS),
        ObjectInputFilter.rejectUndecidedClass(createFilter("maxbytes=4096;" + ONLY_OURS)),
        info -> info.arrayLength() > 4096 ? REJECTED : ALLOWED);
  }

  @ParameterizedTest
  @MethodSource
  void aLimitRefusesBeforeTheContentIsRead(ObjectInputFilter filter) throws Exception {
    InputStream stream = streamOf(own(new NativeBlob(new byte[MIB])));
    assertMentions(
        assertThrows(InvalidClassException.class, () -> read(stream, filter)),
        "REJECTED",
        "1048576");
    assertTrue(stream.available() > MIB - 4096);
    assertEquals(3, own((NativeBlob) read(streamOf(blob("abc")), filter)).length());
  }

  static Stream<ObjectInputFilter> aListOfClassesNeedsOnlyOurs() {
    return Stream.of(
        createFilter(ONLY_OURS),
        ObjectInputFilter.rejectUndecidedClass(createFilter(ONLY_OURS)),
        ObjectInputFilter.allowFilter(NativeBlob.class::equals, REJECTED),
        info -> info.serialClass() == NativeBlob.class ? ALLOWED : REJECTED,
        info -> info.serialClass().getName().endsWith(".NativeBlob") ? ALLOWED : REJECTED);
  }

  @ParameterizedTest
  @MethodSource
  void aListOfClassesNeedsOnlyOurs(ObjectInputFilter filter) throws Exception {
    InputStream stream = streamOf(own(new NativeBlob(noise(1, MIB))));
    assertArrayEquals(noise(1, MIB), content(own((NativeBlob) read(stream, filter))));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 4095, 4096, 4097})
  void maxarrayDrawsTheLineWhereItDoesForASerialBlob(int length) throws Exception {
    byte[] bytes = new byte[length];
    assertEquals(passes(new SerialBlob(bytes)), passes(own(new NativeBlob(bytes))));
  }

  private boolean passes(Object value) throws Exception {
    try {
      if (read(streamOf(value), createFilter("maxarray=4096")) instanceof NativeBlob copy) {
        own(copy);
      }
      return true;
    } catch (InvalidClassException refused) {
      return false;
    }
  }

  private static InputStream streamOf(Object value) throws Exception {
    return new ByteArrayInputStream(serialize(value));
  }

  private static Object read(InputStream stream, ObjectInputFilter filter) throws Exception {
    ObjectInputStream in = new ObjectInputStream(stream);
    in.setObjectInputFilter(filter);
    return in.readObject();
  }
}
