package org.mariadb.jdbc.demo;

import org.jspecify.annotations.NullMarked;

/** A failure that the user can act on, told in one line. */
@NullMarked
final class DemoFailure extends Exception {
  private static final long serialVersionUID = 1L;

  DemoFailure(String message) {
    super(message);
  }
}
