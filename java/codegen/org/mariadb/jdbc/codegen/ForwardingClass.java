package org.mariadb.jdbc.codegen;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;

/**
 * The source of one abstract class that forwards the methods of a JDBC interface, default methods
 * included, or of a socket class. Its subclass's {@code wrap(result)} receives each result that is
 * itself a wrapped JDBC object, and the {@link Layer} may add hooks.
 */
final class ForwardingClass {
  private static final Set<String> WRAPPED_TYPES =
      Set.of(
          "java.sql.Connection",
          "java.sql.DatabaseMetaData",
          "java.sql.ResultSet",
          "java.sql.Statement",
          "java.sql.PreparedStatement",
          "java.sql.CallableStatement");

  private final Layer layer;
  private final Class<?> forwarded;
  private final String field;
  private final String superclass;

  ForwardingClass(Layer layer, Class<?> forwarded, String field, String superclass) {
    this.layer = layer;
    this.forwarded = forwarded;
    this.field = field;
    this.superclass = superclass;
  }

  /** For a class that extends its layer's root or, if it forwards a class, that class. */
  ForwardingClass(Layer layer, Class<?> forwarded, String field) {
    this(layer, forwarded, field, forwarded.isInterface() ? layer.root : forwarded.getName());
  }

  /** The file, relative to the source folder. */
  String path() {
    return layer.packageName.replace('.', '/') + "/" + name() + ".java";
  }

  String source(Elements api) {
    TypeElement type = api.getTypeElement(forwarded.getName());
    Set<String> hooks = new TreeSet<>();
    StringBuilder methods = new StringBuilder();
    // An interface's inherited methods are in the forwarding class of its parent.
    var members = forwarded.isInterface() ? type.getEnclosedElements() : api.getAllMembers(type);
    for (ExecutableElement method : ElementFilter.methodsIn(members)) {
      if (isForwarded(method)) {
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

  private String name() {
    return "Forwarding" + forwarded.getSimpleName();
  }

  private static boolean isForwarded(ExecutableElement method) {
    return method.getModifiers().contains(Modifier.PUBLIC)
        && !method.getModifiers().contains(Modifier.STATIC)
        && !method.getEnclosingElement().toString().equals(Object.class.getName());
  }

  private String header(TypeElement type) {
    boolean hasOwner = forwarded.isInterface() && !superclass.equals(layer.root);
    String ownerParameter = hasOwner ? layer.owner + " owner, " : "";
    String superArguments = forwarded.isInterface() ? (hasOwner ? "owner, " : "") + field : "";
    String interfaces = forwarded.isInterface() ? " implements " + type : "";
    return String.join(
        "\n",
        "// Written by ForwardingGenerator during the build. Do not edit.",
        "package " + layer.packageName + ";",
        "",
        "@org.jspecify.annotations.NullUnmarked",
        "@SuppressWarnings(\"deprecation\")",
        // Public, or reflection could not call its methods.
        "public abstract class " + name() + " extends " + superclass + interfaces + " {",
        "  final " + type + " " + field + ";",
        "",
        "  " + name() + "(" + ownerParameter + type + " " + field + ") {",
        "    super(" + superArguments + ");",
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
    String type = forwarded.getSimpleName();
    String expression = layer.around(type, method, call, hooks);
    String result = method.getReturnType().toString();
    if (WRAPPED_TYPES.contains(result)) {
      if (superclass.equals(layer.root)) { // The others inherit the hook.
        hooks.add(result + " wrap(" + result + " result)");
      }
      return List.of("return wrap(" + expression + ");");
    }
    if (!result.equals("void")) {
      return List.of("return " + expression + ";");
    }
    return Stream.of(
            layer.before(type, method, call, hooks),
            List.of(expression + ";"),
            layer.after(type, method, hooks))
        .flatMap(List::stream)
        .toList();
  }

  private static String list(List<?> items) {
    return items.stream().map(Object::toString).collect(joining(", "));
  }
}
