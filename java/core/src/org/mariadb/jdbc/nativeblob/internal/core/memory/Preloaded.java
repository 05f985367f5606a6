package org.mariadb.jdbc.nativeblob.internal.core.memory;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.charset.StandardCharsets;
import java.sql.DriverManager;
import java.sql.SQLDataException;
import java.util.concurrent.locks.LockSupport;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;

/**
 * The classes that a shortage needs. By then there may be no file descriptor to load one with, and
 * one whose initializer meets a full heap stays unusable for good.
 */
final class Preloaded {
  private Preloaded() {}

  static void initialize() {
    Class<?>[] classes = {
      Cleanup.class,
      Storage.class,
      RetryForSpace.class,
      Policy.Need.class,
      WeakReference.class,
      LockSupport.class,
      InterruptedException.class,
      // For the refusal. Each SQLException asks DriverManager for its log.
      Errors.class,
      Errors.Call.class,
      StandardCharsets.class,
      SQLDataException.class,
      DriverManager.class,
      IOException.class,
      IllegalStateException.class
    };
    for (Class<?> type : classes) {
      try {
        // A class literal only loads.
        Class.forName(type.getName(), true, Preloaded.class.getClassLoader());
      } catch (ClassNotFoundException e) {
        throw new AssertionError(e);
      }
    }
  }
}
