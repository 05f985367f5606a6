package org.mariadb.jdbc.codegen;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;

/**
 * The source of one abstract class that forwards the methods a JDBC interface declares, default
 * methods included. It leaves two kinds of hook to its subclass:
 *
 * <ul>
 *   <li>{@code wrap(result)} receives each result that is itself a wrapped JDBC object;
 *   <li>{@code overwritten(indexOrName)} follows each call that sets a parameter or column.
 * </ul>
 */
final class ForwardingClass {
  static final String PACKAGE = "org.mariadb.jdbc.nativeblob.internal.wrapper";

  private static final String ROOT_CLASS = "JdbcWrapper";
  private static final Set<String> WRAPPED_TYPES =
      Set.of(
          "java.sql.Connection",
          "java.sql.DatabaseMetaData",
          "java.sql.ResultSet",
          "java.sql.Statement",
          "java.sql.PreparedStatement",
          "java.sql.CallableStatement");

  private final String jdbcInterface;
  private final String field;
  private final String superclass;

  ForwardingClass(String jdbcInterface, String field, String superclass) {
    this.jdbcInterface = jdbcInterface;
    this.field = field;
    this.superclass = superclass;
  }

  String name() {
    return "Forwarding" + jdbcInterface;
  }

  String source(Elements api) {
    TypeElement type = api.getTypeElement("java.sql." + jdbcInterface);
    Set<String> hooks = new TreeSet<>();
    StringBuilder methods = new StringBuilder();
    for (ExecutableElement method : ElementFilter.methodsIn(type.getEnclosedElements())) {
      if (!method.getModifiers().contains(Modifier.STATIC)) {
        methods.append(api.isDeprecated(method) ? "\n  @Deprecated" : "");
        methods.append("\n  @Override\n  ").append(signature(method)).append(" {\n");
        body(method, hooks).forEach(line -> methods.append("    ").append(line).append('\n'));
        methods.append("  }\n");
      }
    }
    return header(type)
        + hooks.stream()
            .map(hook -> "\n  abstract " + hook + " throws java.sql.SQLException;\n")
            .collect(joining())
        + methods
        + "}\n";
  }

  private String header(TypeElement type) {
    boolean extendsRoot = superclass.equals(ROOT_CLASS);
    String ownerParameter = extendsRoot ? "" : "ConnectionWrapper owner, ";
    String ownerArgument = extendsRoot ? "" : "owner, ";
    return String.join(
        "\n",
        "// Written by ForwardingGenerator during the build. Do not edit.",
        "package " + PACKAGE + ";",
        "",
        "@org.jspecify.annotations.NullUnmarked",
        "@SuppressWarnings(\"deprecation\")",
        "public abstract class " + name() + " extends " + superclass + " implements " + type + " {",
        "  final " + type + " " + field + ";",
        "",
        "  " + name() + "(" + ownerParameter + type + " " + field + ") {",
        "    super(" + ownerArgument + field + ");",
        "    this." + field + " = " + field + ";",
        "  }",
        "");
  }

  private static String signature(ExecutableElement method) {
    String typeParameters =
        method.getTypeParameters().isEmpty() ? "" : "<" + list(method.getTypeParameters()) + "> ";
    String parameters =
        method.getParameters().stream().map(p -> p.asType() + " " + p).collect(joining(", "));
    String exceptions =
        method.getThrownTypes().isEmpty() ? "" : " throws " + list(method.getThrownTypes());
    return String.format(
        "public %s%s %s(%s)%s",
        typeParameters, method.getReturnType(), method.getSimpleName(), parameters, exceptions);
  }

  /** Returns the method's statements, and adds the declaration of any hook that they call. */
  private List<String> body(ExecutableElement method, Set<String> hooks) {
    String call = field + "." + method.getSimpleName() + "(" + list(method.getParameters()) + ")";
    String result = method.getReturnType().toString();
    if (WRAPPED_TYPES.contains(result)) {
      if (superclass.equals(ROOT_CLASS)) { // The others inherit the hook.
        hooks.add(result + " wrap(" + result + " result)");
      }
      return List.of("return wrap(" + call + ");");
    }
    if (setsParameterOrColumn(method)) {
      VariableElement key = method.getParameters().get(0);
      hooks.add("void overwritten(" + key.asType() + " key)");
      return List.of(call + ";", "overwritten(" + key + ");");
    }
    return List.of(result.equals("void") ? call + ";" : "return " + call + ";");
  }

  private boolean setsParameterOrColumn(ExecutableElement method) {
    String name = method.getSimpleName().toString();
    return switch (jdbcInterface) {
      case "PreparedStatement", "CallableStatement" -> name.startsWith("set");
      case "ResultSet" -> name.startsWith("update") && !method.getParameters().isEmpty();
      default -> false;
    };
  }

  private static String list(List<?> items) {
    return items.stream().map(Object::toString).collect(joining(", "));
  }
}
