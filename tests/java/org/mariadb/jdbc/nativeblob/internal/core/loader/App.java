package org.mariadb.jdbc.nativeblob.internal.core.loader;

import java.io.IOException;
import java.sql.SQLException;
import java.util.function.Supplier;
import org.mariadb.jdbc.NativeBlob;

/** The application of the loader tests. It uses a blob twice, and prints how each attempt went. */
public final class App implements Supplier<String> {
  static final String WORKS = "works";
  static final String WORKS_TWICE = "works\nworks\n";

  public static void main(String[] arguments) {
    System.out.println(new App().get());
    System.out.println(new App().get());
  }

  /** Returns {@link #WORKS}, or else the SQLState and message of the failure. */
  @Override
  public String get() {
    try (NativeBlob blob = new NativeBlob(new byte[] {3, 5, 8, 13})) {
      long position = blob.position(new byte[] {8, 13}, 1);
      return position == 3 && callsBackIntoJava(blob) ? WORKS : "wrong answer";
    } catch (IllegalStateException e) {
      return ((SQLException) e.getCause()).getSQLState() + " " + e.getMessage();
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }

  /** To throw, native code must find our classes, which is where class loaders get in the way. */
  private static boolean callsBackIntoJava(NativeBlob blob) {
    try {
      blob.getBytes(0, 1);
      return false;
    } catch (SQLException e) {
      return e.getSQLState().startsWith("22");
    }
  }

  /** Waits for a byte of input before it starts, and for the end of input before it exits. */
  public static final class OnSignal {
    public static void main(String[] arguments) throws IOException {
      System.out.println("ready");
      if (System.in.read() >= 0) {
        System.out.println(new App().get());
        System.in.readAllBytes();
      }
    }
  }
}
