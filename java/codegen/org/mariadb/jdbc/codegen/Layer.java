package org.mariadb.jdbc.codegen;

import java.util.List;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;

/** A package that has forwarding classes, and the hooks that those leave to their subclasses. */
enum Layer {
  /** {@code overwritten(indexOrName)} follows each call that sets a parameter or column. */
  WRAPPER("wrapper", "JdbcWrapper", "ConnectionWrapper") {
    @Override
    List<String> after(String type, ExecutableElement method, Set<String> hooks) {
      String name = method.getSimpleName().toString();
      boolean sets =
          switch (type) {
            case "PreparedStatement", "CallableStatement" -> name.startsWith("set");
            case "ResultSet" -> name.startsWith("update") && !method.getParameters().isEmpty();
            default -> false;
          };
      if (!sets) {
        return List.of();
      }
      VariableElement key = method.getParameters().get(0);
      hooks.add("void overwritten(" + key.asType() + " key)");
      return List.of("overwritten(" + key + ");");
    }
  },

  /**
   * {@code execute(call)} and {@code executeBatch(call)} make each execution. {@code get(key, type,
   * call)} makes each read of a value, for as long as {@code mayHaveStandIns()}; so no getter can
   * be overlooked. Reads that may give a {@code Clob} or an {@code SQLXML} always go there. A
   * setter whose value {@code takes(value)} goes to {@code set}, and {@code overwritten(index)}
   * follows each other.
   */
  DIRECT("direct", "DirectWrapper", "DirectConnection") {
    @Override
    String around(String type, ExecutableElement method, String call, Set<String> hooks) {
      String name = method.getSimpleName().toString();
      if (name.startsWith("execute")) {
        String hook =
            name.endsWith("Batch")
                ? "executeBatch"
                : type.equals("Statement") ? "execute" : "executePrepared";
        hooks.add("<T> T " + hook + "(" + CALL + "<T> call)");
        return hook + "(() -> " + call + ")";
      }
      boolean hasValues = type.equals("ResultSet") || type.equals("CallableStatement");
      if (!hasValues || !name.startsWith("get") || method.getParameters().isEmpty()) {
        return call;
      }
      VariableElement key = method.getParameters().get(0);
      hooks.add("<T> T get(" + key.asType() + " key, Class<?> type, " + CALL + "<T> call)");
      boolean isGeneric = !method.getTypeParameters().isEmpty();
      String result =
          isGeneric ? method.getParameters().get(1).toString() : method.getReturnType() + ".class";
      String get = "get(" + key + ", " + result + ", () -> " + call + ")";
      if (isGeneric || name.endsWith("Clob") || name.endsWith("SQLXML")) {
        return get;
      }
      if (type.equals("ResultSet")) {
        hooks.add("boolean mayHaveStandIns()");
      }
      return "mayHaveStandIns() ? " + get + " : " + call;
    }

    @Override
    List<String> before(String type, ExecutableElement method, String call, Set<String> hooks) {
      String name = method.getSimpleName().toString();
      List<? extends VariableElement> parameters = method.getParameters();
      if (!type.equals("PreparedStatement")
          || !name.matches(
              "set(Bytes|N?String|Blob|N?Clob|Object|(Ascii|Binary|N?Character)Stream)")
          || parameters.size() > 3) {
        return List.of();
      }
      hooks.add("boolean takes(Object value)");
      hooks.add(
          "void set(int index, Object value, "
              + PARAMETERS
              + ".Form form, long length, "
              + PARAMETERS
              + ".Setter setter)");
      Object value = parameters.get(1);
      boolean isObject = name.equals("setObject");
      String cast = isObject ? "" : "(" + parameters.get(1).asType() + ") ";
      Object third = parameters.size() == 3 ? parameters.get(2) : isObject ? "null" : "-1";
      String form =
          isObject
              ? "formOf(" + value + ", " + third + ")"
              : name.contains("Ascii")
                  ? "Form.ASCII"
                  : name.matches("setB.*")
                      ? "Form.BYTES"
                      : name.equals("setNString") ? "Form.NATIONAL" : "Form.TEXT";
      return List.of(
          "if (takes(" + value + ")) {",
          "  set(%s, %s, %s.%s, %s, it -> %s);"
              .formatted(
                  parameters.get(0),
                  value,
                  PARAMETERS,
                  form,
                  isObject ? "-1" : third,
                  call.replaceFirst(", " + value + "\\b", ", " + cast + "it")),
          "  return;",
          "}");
    }

    @Override
    List<String> after(String type, ExecutableElement method, Set<String> hooks) {
      return type.equals("PreparedStatement") ? WRAPPER.after(type, method, hooks) : List.of();
    }
  },

  /** Sockets have no hooks. */
  SOCKET("socket", "", "");

  private static final String JDBC = "org.mariadb.jdbc.nativeblob.internal.jdbc.";
  private static final String CALL = JDBC + "driver.DriverCall";

  private static final String PARAMETERS = JDBC + "send.Parameters";

  final String packageName;

  /** The class that the layer's JDBC wrappers extend. */
  final String root;

  /** The connection that its statements belong to. */
  final String owner;

  Layer(String name, String root, String owner) {
    this.packageName = JDBC + name;
    this.root = root;
    this.owner = owner;
  }

  /** Returns the expression that makes {@code call}, and declares any hook that it needs. */
  String around(String type, ExecutableElement method, String call, Set<String> hooks) {
    return call;
  }

  /** Returns the statements that precede a call without a result, and declares their hooks. */
  List<String> before(String type, ExecutableElement method, String call, Set<String> hooks) {
    return List.of();
  }

  /** Returns the statements that follow a call without a result, and declares their hooks. */
  List<String> after(String type, ExecutableElement method, Set<String> hooks) {
    return List.of();
  }
}
