package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mariadb.jdbc.testing.Fixtures.KIB;
import static org.mariadb.jdbc.testing.Fixtures.PIECE;
import static org.mariadb.jdbc.testing.Fixtures.content;
import static org.mariadb.jdbc.testing.Fixtures.noise;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.List;

/** One call on a blob, in a form that a generator or a fuzzer can make and any Blob can take. */
record Operation(Kind kind, Anchor anchor, int distance, int size, int seed) {
  static final String REFUSED = "refused";

  enum Kind {
    GET_BYTES,
    READ_RANGE,
    FIND,
    FIND_BLOB,
    SET_BYTES,
    WRITE_STREAM,
    TRUNCATE
  }

  /** The position is a short distance from a place where mistakes are likely. */
  enum Anchor {
    START,
    MIDDLE,
    END,
    MAPPED_BUFFER,
    PIECE_EDGE
  }

  long position(long length) {
    long base =
        switch (anchor) {
          case START -> 1;
          case MIDDLE -> length / 2;
          case END -> length + 1;
          case MAPPED_BUFFER -> 64 * KIB;
          case PIECE_EDGE -> PIECE;
        };
    return base + distance;
  }

  /** Few distinct values, zero among them, so that patterns occur and match gaps. */
  byte[] data() {
    boolean pattern = kind == Kind.FIND || kind == Kind.FIND_BLOB;
    byte[] data = noise(seed, Math.abs(size) % (pattern ? 8 : Integer.MAX_VALUE));
    for (int i = 0; i < data.length; i++) {
      data[i] &= 3;
    }
    return data;
  }

  /** Returns the outcome in a form that {@code equals} can compare. */
  Object applyTo(Blob blob) throws IOException {
    try {
      long position = position(blob.length());
      return switch (kind) {
        case GET_BYTES -> ByteBuffer.wrap(blob.getBytes(position, size));
        case READ_RANGE -> ByteBuffer.wrap(blob.getBinaryStream(position, size).readAllBytes());
        case FIND -> blob.position(data(), position);
        case FIND_BLOB -> blob.position(new MariaDbBlob(data()), position);
        case SET_BYTES -> blob.setBytes(position, data(), Math.floorMod(seed, 4), size);
        case WRITE_STREAM -> {
          blob.setBinaryStream(position).write(data());
          yield blob.length();
        }
        case TRUNCATE -> {
          blob.truncate(position - 1);
          yield blob.length();
        }
      };
    } catch (SQLException e) {
      return REFUSED;
    }
  }

  /** Runs operations on a NativeBlob and on the model, which must agree after each. */
  static void checkAgainstModel(List<Operation> operations) throws Exception {
    try (NativeBlob blob = new NativeBlob()) {
      ModelBlob model = new ModelBlob();
      for (Operation operation : operations) {
        assertEquals(operation.applyTo(model), operation.applyTo(blob), operation::toString);
        assertEquals(model.length(), blob.length(), operation::toString);
      }
      assertArrayEquals(content(model), content(blob));
      try (NativeBlob plain = new NativeBlob(content(model))) {
        assertEquals(plain, blob);
        assertEquals(plain.hashCode(), blob.hashCode());
      }
    }
  }
}
