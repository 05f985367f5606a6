package org.mariadb.jdbc.codegen;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;

/**
 * The calls by which a forwarding class lets its subclass see all methods of one kind, so that none
 * can be overlooked. What a hook does is the subclass's business.
 *
 * <ul>
 *   <li>{@code execute(call)}, {@code executePrepared(call)} and {@code executeBatch(call)} make
 *       each execution.
 *   <li>{@code get(key, type, call)} makes each read of a value that may refer to its row, and any
 *       other for as long as {@code mayHaveStandIns()}.
 *   <li>{@code overwritten(key)} follows each call that sets a parameter or a column.
 *   <li>{@code rowLeft()} follows each call that moves a cursor or drops its updates.
 *   <li>{@code wrap(result)} gets each result that is itself a JDBC object.
 * </ul>
 */
final class Hooks {
  private static final String CALL = "org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall";
  private static final Pattern REFERS_TO_ROW =
      Pattern.compile("T|java\\.(lang\\.Object|io\\.\\w+|sql\\.(Blob|N?Clob|SQLXML))");
  private static final Pattern JDBC_OBJECT =
      Pattern.compile("java\\.sql\\.(Connection|DatabaseMetaData|ResultSet|\\w*Statement)");

  private static final Pattern LEAVES_ROW =
      Pattern.compile(
          "next|previous|first|last|absolute|relative|beforeFirst|afterLast|moveTo.+|cancelRowUpdates|refreshRow|deleteRow|close");

  /** The abstract methods that the class needs. */
  final Set<String> declarations = new TreeSet<>();

  private final String type;
  private final boolean inheritsWrap;

  Hooks(String type, boolean inheritsWrap) {
    this.type = type;
    this.inheritsWrap = inheritsWrap;
  }

  /** Returns the statements of a method that makes {@code call}. */
  List<String> body(ExecutableElement method, String call) {
    String name = method.getSimpleName().toString();
    String result = method.getReturnType().toString();
    VariableElement key = method.getParameters().isEmpty() ? null : method.getParameters().get(0);
    boolean isRow = type.equals("ResultSet");
    String expression = call;
    if (name.startsWith("execute")) {
      expression = execution(name, call);
    } else if (key != null
        && name.startsWith("get")
        && (isRow || type.equals("CallableStatement"))) {
      expression = reading(method, key, call);
    } else if (key != null
        && (isRow
            ? name.startsWith("update")
            : name.startsWith("set") && type.matches(".+Statement"))) {
      declarations.add("void overwritten(" + key.asType() + " key)");
      return List.of(call + ";", "overwritten(" + key + ");");
    } else if (isRow && LEAVES_ROW.matcher(name).matches()) {
      declarations.add("void rowLeft()");
      return result.equals("void")
          ? List.of(call + ";", "rowLeft();")
          : List.of("boolean isOnRow = " + call + ";", "rowLeft();", "return isOnRow;");
    }
    if (JDBC_OBJECT.matcher(result).matches()) {
      if (!inheritsWrap) {
        declarations.add(result + " wrap(" + result + " result)");
      }
      expression = "wrap(" + expression + ")";
    }
    return List.of((result.equals("void") ? "" : "return ") + expression + ";");
  }

  private String execution(String name, String call) {
    String hook =
        name.endsWith("Batch")
            ? "executeBatch"
            : type.equals("Statement") ? "execute" : "executePrepared";
    declarations.add("<T> T " + hook + "(" + CALL + "<T> call)");
    return hook + "(() -> " + call + ")";
  }

  private String reading(ExecutableElement method, VariableElement key, String call) {
    String result = method.getReturnType().toString();
    String wanted =
        result.equals("T") ? method.getParameters().get(1).toString() : result + ".class";
    String get = "get(" + key + ", " + wanted + ", () -> " + call + ")";
    declarations.add("<T> T get(" + key.asType() + " key, Class<?> type, " + CALL + "<T> call)");
    declarations.add("boolean mayHaveStandIns()");
    return REFERS_TO_ROW.matcher(result).matches()
        ? get
        : "mayHaveStandIns() ? " + get + " : " + call;
  }
}
