package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mariadb.jdbc.testing.Fixtures.KIB;
import static org.mariadb.jdbc.testing.Fixtures.content;

import java.sql.Blob;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;

/** Random sequences of calls, against a plain model and against the published MariaDbBlob. */
@net.jqwik.api.Tag("storage")
class PropertyTest {
  @Property(seed = "20261221", tries = 300)
  void agreesWithTheModel(@ForAll("operations") List<Operation> operations) throws Exception {
    long before = OnEveryStorage.neverFreed();
    Operation.checkAgainstModel(operations);
    assertEquals(before, OnEveryStorage.neverFreed());
  }

  @Property(seed = "20261222", tries = 200)
  void agreesWithMariaDbBlobExceptAsDocumented(@ForAll("operations") List<Operation> operations)
      throws Exception {
    try (NativeBlob ours = new NativeBlob()) {
      for (Operation operation : operations) {
        // A fresh one each time, so that each call is compared from the same content.
        Blob theirs = new MariaDbBlob(content(ours));
        if (!isDocumentedDifference(operation, ours.length())) {
          assertEquals(operation.applyTo(theirs), operation.applyTo(ours), operation::toString);
          assertArrayEquals(content(theirs), content(ours), operation::toString);
        }
      }
    }
  }

  @Provide
  Arbitrary<List<Operation>> operations() {
    Arbitrary<Integer> size =
        Arbitraries.frequencyOf(
            Tuple.of(8, Arbitraries.integers().between(-1, 40)),
            Tuple.of(2, Arbitraries.integers().between(0, 200 * KIB)));
    return Combinators.combine(
            Arbitraries.of(Operation.Kind.class),
            Arbitraries.of(Operation.Anchor.class),
            Arbitraries.integers().between(-20, 20),
            size,
            Arbitraries.integers())
        .as(Operation::new)
        .list()
        .ofMaxSize(25);
  }

  /** {@link MariaDbDifferencesTest} shows each of these. */
  private static boolean isDocumentedDifference(Operation operation, long length) {
    long position = operation.position(length);
    int size = operation.size();
    return switch (operation.kind()) {
      case GET_BYTES -> position >= 1 && (size < 0 || position + size > length + 1);
      case READ_RANGE -> size < 0;
      case FIND, FIND_BLOB -> position > length || operation.data().length == 0;
      case SET_BYTES -> size < 0 || Math.floorMod(operation.seed(), 4) > size;
      case WRITE_STREAM -> size == 0 || position > length + 1;
      case TRUNCATE -> position < 1;
    };
  }
}
