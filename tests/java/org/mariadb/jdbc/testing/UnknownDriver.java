package org.mariadb.jdbc.testing;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Arrays;
import java.util.Set;

/**
 * Makes a real connection look like one from a driver that the wrapper has never met, and that
 * casts every blob to a class of its own.
 */
public final class UnknownDriver {
  private static final Set<Class<?>> DISGUISED =
      Set.of(DatabaseMetaData.class, PreparedStatement.class, ResultSet.class);

  private UnknownDriver() {}

  public static Connection disguise(Connection real) {
    return lacking("", real);
  }

  /** The same, without the methods whose names match a regular expression. */
  public static Connection lacking(String methods, Connection real) {
    return (Connection) disguise(Connection.class, real, methods);
  }

  private static Object disguise(Class<?> type, Object real, String lacking) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (method.getName().equals("getDriverName")) {
            return "Unheard-of JDBC Driver";
          }
          if (method.getName().matches(lacking)) {
            throw new SQLFeatureNotSupportedException();
          }
          if (arguments != null && Arrays.stream(arguments).anyMatch(Blob.class::isInstance)) {
            throw new ClassCastException("Not this driver's blob");
          }
          try {
            Object result = method.invoke(real, arguments);
            Class<?> resultType = method.getReturnType();
            return result != null && DISGUISED.contains(resultType)
                ? disguise(resultType, result, lacking)
                : result;
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        };
    return Proxy.newProxyInstance(
        UnknownDriver.class.getClassLoader(), new Class<?>[] {type}, handler);
  }
}
