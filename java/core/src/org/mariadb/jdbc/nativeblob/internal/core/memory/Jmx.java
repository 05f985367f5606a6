package org.mariadb.jdbc.nativeblob.internal.core.memory;

import java.lang.System.Logger.Level;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Proxy;
import java.util.function.Supplier;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.ObjectName;
import javax.management.StandardMBean;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;

/** Publishes the counters as an MXBean. */
public final class Jmx {
  private static final String NAME = "dev.nativeblob:type=NativeBlob";

  private Jmx() {}

  /** A failure is only logged: blobs work without their monitoring. */
  public static <T> void publish(Class<T> type, Supplier<T> snapshot) {
    StandardMBean bean = new StandardMBean(live(type, snapshot), type, true);
    try {
      // Each class loader that has the jar has counters of its own.
      int instance = 1;
      while (!register(bean, instance == 1 ? NAME : NAME + ",instance=" + instance)) {
        instance++;
      }
    } catch (JMException | SecurityException e) {
      Errors.logger().log(Level.WARNING, "nativeblob.jmx: cannot register " + NAME, e);
    }
  }

  private static boolean register(StandardMBean bean, String name) throws JMException {
    try {
      ManagementFactory.getPlatformMBeanServer().registerMBean(bean, new ObjectName(name));
      return true;
    } catch (InstanceAlreadyExistsException taken) {
      return false;
    }
  }

  /** Answers each call from a new snapshot. */
  private static <T> T live(Class<T> type, Supplier<T> snapshot) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> method.invoke(snapshot.get(), arguments)));
  }
}
