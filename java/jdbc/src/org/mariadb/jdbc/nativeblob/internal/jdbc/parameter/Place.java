package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.util.function.UnaryOperator;

/**
 * Where a value is set. Named parameters and columns have a prepared statement's setters under
 * other names and keys, so they are made to pass for one, and each rule is written once.
 */
public final class Place {
  final PreparedStatement setters;
  final int index;

  /** The index or the name, for messages. */
  final Object key;

  private Place(PreparedStatement setters, int index, Object key) {
    this.setters = setters;
    this.index = index;
    this.key = key;
  }

  public static Place of(PreparedStatement statement, int index) {
    return new Place(statement, index, index);
  }

  public static Place of(CallableStatement call, String name) {
    return adapted(CallableStatement.class, call, String.class, name, setter -> setter);
  }

  /** MySQL's driver would refuse {@code updateNString} for most columns. */
  public static Place of(ResultSet row, int column) {
    UnaryOperator<String> updater = it -> it.replace("set", "update").replace("NString", "String");
    return adapted(ResultSet.class, row, int.class, column, updater);
  }

  private static <T, K> Place adapted(
      Class<T> type, T target, Class<K> keyType, K key, UnaryOperator<String> rename) {
    InvocationHandler handler =
        (proxy, setter, arguments) -> {
          Class<?>[] types = setter.getParameterTypes();
          types[0] = keyType;
          arguments[0] = key;
          try {
            return type.getMethod(rename.apply(setter.getName()), types).invoke(target, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause() != null ? e.getCause() : e;
          }
        };
    Class<?>[] faces = {PreparedStatement.class};
    Object setters = Proxy.newProxyInstance(Place.class.getClassLoader(), faces, handler);
    return new Place((PreparedStatement) setters, 0, key);
  }
}
