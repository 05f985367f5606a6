package org.mariadb.jdbc;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;

/** {@link OnEveryStorage} for tests of NativeClob. */
abstract class ClobsOnEveryStorage extends OnEveryStorage {
  private final List<NativeClob> owned = new ArrayList<>();

  /** Frees the clob after the test. */
  final NativeClob own(NativeClob clob) {
    owned.add(clob);
    return clob;
  }

  final NativeClob clob(String text) {
    return own(new NativeClob(text));
  }

  @AfterEach
  final void freeClobs() {
    owned.forEach(NativeClob::free);
  }
}
