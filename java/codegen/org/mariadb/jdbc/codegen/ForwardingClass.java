package org.mariadb.jdbc.codegen;

import static java.util.stream.Collectors.joining;

import java.util.List;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;

/**
 * The source of one abstract class that forwards the methods of a JDBC interface, default methods
 * included, or of a socket class.
 */
final class ForwardingClass {
  private static final String PACKAGE = "org.mariadb.jdbc.nativeblob.internal.jdbc.";
  private static final String ROOT = "JdbcWrapper";

  private final Class<?> forwarded;
  private final String field;
  private final String superclass;

  ForwardingClass(Class<?> forwarded, String field, String superclass) {
    this.forwarded = forwarded;
    this.field = field;
    this.superclass = superclass;
  }

  /** For a class that extends the root of the wrappers or, if it forwards a class, that class. */
  ForwardingClass(Class<?> forwarded, String field) {
    this(forwarded, field, forwarded.isInterface() ? ROOT : forwarded.getName());
  }

  /** The file, relative to the source folder. */
  String path() {
    return packageName().replace('.', '/') + "/" + name() + ".java";
  }

  String source(Elements api) {
    TypeElement type = api.getTypeElement(forwarded.getName());
    Hooks hooks = new Hooks(forwarded.getSimpleName(), !superclass.equals(ROOT));
    StringBuilder methods = new StringBuilder();
    // An interface's inherited methods are in the forwarding class of its parent.
    var members = forwarded.isInterface() ? type.getEnclosedElements() : api.getAllMembers(type);
    for (ExecutableElement method : ElementFilter.methodsIn(members)) {
      if (isForwarded(method)) {
        methods.append(api.isDeprecated(method) ? "\n  @Deprecated" : "");
        methods.append("\n  @Override\n  ").append(signature(method)).append(" {\n");
        String call =
            field + "." + method.getSimpleName() + "(" + list(method.getParameters()) + ")";
        hooks.body(method, call).forEach(line -> methods.append("    ").append(line).append('\n'));
        methods.append("  }\n");
      }
    }
    return header(type)
        + hooks.declarations.stream()
            .map(hook -> "\n  abstract " + hook + " throws java.sql.SQLException;\n")
            .collect(joining())
        + methods
        + "}\n";
  }

  private String packageName() {
    return PACKAGE + (forwarded.isInterface() ? "wrapper" : "socket");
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
    boolean hasOwner = forwarded.isInterface() && !superclass.equals(ROOT);
    String ownerParameter = hasOwner ? "ConnectionWrapper owner, " : "";
    String superArguments = forwarded.isInterface() ? (hasOwner ? "owner, " : "") + field : "";
    String interfaces = forwarded.isInterface() ? " implements " + type : "";
    return String.join(
        "\n",
        "// Written by ForwardingGenerator during the build. Do not edit.",
        "package " + packageName() + ";",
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

  private static String list(List<?> items) {
    return items.stream().map(Object::toString).collect(joining(", "));
  }
}
