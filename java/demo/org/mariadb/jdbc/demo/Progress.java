package org.mariadb.jdbc.demo;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.NullMarked;

/** Shows on the terminal how far a large value has come. */
@NullMarked
final class Progress extends FilterInputStream {
  private static final long LARGE = 16 << 20;
  private static final String CLEAR_LINE = "\r\033[K";

  /** Set by ./dev, because Java cannot ask whether standard error alone is a terminal. */
  private static final boolean ON_TERMINAL = Boolean.getBoolean("demo.terminal");

  private final String step;
  private final long size;
  private long done;

  private Progress(String step, InputStream in, long size) {
    super(in);
    this.step = step;
    this.size = size;
  }

  /** Returns a stream that shows its percentage until it is closed. */
  static InputStream of(String step, InputStream in, long size) {
    return isShown(size) ? new Progress(step, in, size) : in;
  }

  /** Names a step that has no percentage. An empty name clears the line. */
  static void announce(String step, long size) {
    if (isShown(size)) {
      System.err.print(CLEAR_LINE + step);
    }
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    int count = in.read(target, offset, length);
    long percentBefore = percent();
    done += Math.max(count, 0);
    if (percent() != percentBefore) {
      announce(step + " " + percent() + "%", size);
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    announce("", size);
    in.close();
  }

  private long percent() {
    return done * 100 / size;
  }

  private static boolean isShown(long size) {
    return ON_TERMINAL && size >= LARGE;
  }
}
