package org.mariadb.jdbc;

import java.lang.System.Logger.Level;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Proxy;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.ObjectName;
import javax.management.StandardMBean;
import org.jspecify.annotations.NullMarked;

/** Publishes the counters as an MXBean. */
@NullMarked
final class NativeBlobJmx {
  private static final String NAME = "dev.nativeblob:type=NativeBlob";

  private NativeBlobJmx() {}

  /** A failure is only logged: blobs work without their monitoring. */
  static void publish() {
    try {
      // Each class loader that has the jar has counters of its own.
      int instance = 1;
      while (!register(instance == 1 ? NAME : NAME + ",instance=" + instance)) {
        instance++;
      }
    } catch (JMException | SecurityException e) {
      NativeBlobRuntime.logger().log(Level.WARNING, "nativeblob.jmx: cannot register " + NAME, e);
    }
  }

  private static boolean register(String name) throws JMException {
    try {
      ManagementFactory.getPlatformMBeanServer()
          .registerMBean(
              new StandardMBean(liveStats(), NativeBlobStats.class, true), new ObjectName(name));
      return true;
    } catch (InstanceAlreadyExistsException taken) {
      return false;
    }
  }

  /** Answers each call from a new snapshot. */
  private static NativeBlobStats liveStats() {
    return (NativeBlobStats)
        Proxy.newProxyInstance(
            NativeBlobStats.class.getClassLoader(),
            new Class<?>[] {NativeBlobStats.class},
            (proxy, method, arguments) -> method.invoke(NativeBlob.stats(), arguments));
  }
}
