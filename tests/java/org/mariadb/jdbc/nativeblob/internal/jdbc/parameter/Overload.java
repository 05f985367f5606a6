package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.JDBCType;
import java.sql.SQLType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/**
 * One overload of a setter or updater, with its type and length arguments; either is null where the
 * overload has none. The overloads are found by reflection, so that none can be forgotten.
 */
record Overload(Method method, JDBCType type, Integer length) {
  private static final List<Integer> LENGTHS = List.of(-1, 0, 2, 5000, 100_000);

  /** Returns calls of every method that {@code api} declares and that can take such a value. */
  static List<Overload> all(Class<?> api, Class<?> value, List<JDBCType> types, Random random) {
    Method[] methods = api.getDeclaredMethods();
    Arrays.sort(methods, Comparator.comparing(Method::toString));
    List<Overload> calls = new ArrayList<>();
    for (Method method : methods) {
      if (method.getName().matches("(set|update).*")
          && method.getParameterCount() > 1
          && method.getParameterTypes()[1].isAssignableFrom(value)) {
        addCalls(method, types, random, calls);
      }
    }
    return calls;
  }

  /** Every length with the first type, and each other type with a random length. */
  private static void addCalls(
      Method method, List<JDBCType> types, Random random, List<Overload> calls) {
    int extras = method.getParameterCount() - 2;
    boolean onlyLength =
        extras == 1
            && !method.getName().equals("setObject")
            && method.getParameterTypes()[2].isPrimitive();
    if (extras == 0) {
      calls.add(new Overload(method, null, null));
    } else if (onlyLength) {
      LENGTHS.forEach(length -> calls.add(new Overload(method, null, length)));
    } else if (extras == 1) {
      types.forEach(type -> calls.add(new Overload(method, type, null)));
    } else {
      LENGTHS.forEach(length -> calls.add(new Overload(method, types.get(0), length)));
      for (JDBCType type : types.subList(1, types.size())) {
        calls.add(new Overload(method, type, LENGTHS.get(random.nextInt(LENGTHS.size()))));
      }
    }
  }

  /** Sets the second parameter or column, whose name is {@code data}. */
  void make(Object target, Object value) throws Exception {
    Class<?>[] parameters = method.getParameterTypes();
    List<Object> arguments = new ArrayList<>();
    arguments.add(parameters[0] == int.class ? (Object) 2 : "DATA");
    arguments.add(value);
    if (type != null) {
      arguments.add(parameters[2] == SQLType.class ? type : type.getVendorTypeNumber());
    }
    if (length != null) {
      arguments.add(length);
    }
    try {
      method.invoke(target, arguments.toArray());
    } catch (InvocationTargetException e) {
      throw (Exception) e.getCause();
    }
  }

  @Override
  public String toString() {
    List<String> parameters =
        Arrays.stream(method.getParameterTypes()).map(Class::getSimpleName).toList();
    return method.getName() + parameters + " with " + type + " and " + length;
  }
}
