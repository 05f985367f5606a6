package org.mariadb.jdbc.testing;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.util.Arrays;
import java.util.Set;

/**
 * Makes a real connection look like one from a driver that the wrapper has never met, and that
 * casts every blob to a class of its own.
 */
public final class UnknownDriver {
  private static final Set<Class<?>> DISGUISED =
      Set.of(DatabaseMetaData.class, PreparedStatement.class);

  private UnknownDriver() {}

  public static Connection disguise(Connection real) {
    return (Connection) disguise(Connection.class, real);
  }

  private static Object disguise(Class<?> type, Object real) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (method.getName().equals("getDriverName")) {
            return "Unheard-of JDBC Driver";
          }
          if (arguments != null && Arrays.stream(arguments).anyMatch(Blob.class::isInstance)) {
            throw new ClassCastException("Not this driver's blob");
          }
          try {
            Object result = method.invoke(real, arguments);
            Class<?> resultType = method.getReturnType();
            return DISGUISED.contains(resultType) ? disguise(resultType, result) : result;
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        };
    return Proxy.newProxyInstance(
        UnknownDriver.class.getClassLoader(), new Class<?>[] {type}, handler);
  }
}
