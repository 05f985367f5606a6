package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/** Lets a test act before each call on a real connection and its plain statements. */
final class Spy {
  interface CallListener {
    void before(String method, Object[] arguments) throws SQLException;
  }

  interface SqlListener {
    void before(String sql) throws SQLException;
  }

  private Spy() {}

  static Connection on(Connection real, CallListener listener) {
    return watch(Connection.class, real, listener);
  }

  static Connection onSql(Connection real, SqlListener listener) {
    return on(
        real,
        (method, arguments) -> {
          if (arguments.length > 0 && arguments[0] instanceof String sql) {
            listener.before(sql);
          }
        });
  }

  private static <T> T watch(Class<T> type, T real, CallListener listener) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          listener.before(method.getName(), arguments == null ? new Object[0] : arguments);
          try {
            Object result = method.invoke(real, arguments);
            return method.getReturnType() == Statement.class
                ? watch(Statement.class, (Statement) result, listener)
                : result;
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        };
    return type.cast(
        Proxy.newProxyInstance(Spy.class.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
