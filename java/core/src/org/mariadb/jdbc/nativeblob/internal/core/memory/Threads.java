package org.mariadb.jdbc.nativeblob.internal.core.memory;

import java.security.AccessController;
import java.security.PrivilegedAction;

/** Starts threads that keep nothing of their starter's, which may be an application that ends. */
final class Threads {
  private Threads() {}

  static void start(String name, Runnable work) {
    PrivilegedAction<Thread> make = () -> new Thread(null, work, name, 0, false);
    // Before Java 24, a thread otherwise refers to each class loader on its maker's stack.
    Thread thread =
        Runtime.version().feature() < 24 ? AccessController.doPrivileged(make) : make.run();
    thread.setContextClassLoader(null);
    thread.setDaemon(true);
    thread.start();
  }
}
