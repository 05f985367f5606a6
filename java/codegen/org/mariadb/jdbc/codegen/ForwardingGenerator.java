package org.mariadb.jdbc.codegen;

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.lang.model.util.Elements;
import javax.tools.ToolProvider;

/**
 * Writes the classes that pass every JDBC call on to the driver, so that the wrappers contain only
 * the methods whose behaviour they change.
 */
public final class ForwardingGenerator {
  private static final List<ForwardingClass> CLASSES =
      List.of(
          new ForwardingClass("Connection", "connection", "JdbcWrapper"),
          new ForwardingClass("DatabaseMetaData", "metaData", "JdbcWrapper"),
          new ForwardingClass("ResultSet", "results", "JdbcWrapper"),
          new ForwardingClass("Statement", "statement", "JdbcWrapper"),
          new ForwardingClass("PreparedStatement", "prepared", "StatementWrapper"),
          new ForwardingClass("CallableStatement", "callable", "PreparedStatementWrapper"));

  private ForwardingGenerator() {}

  /** Takes the Java release that the code must compile for, and the source folder to fill. */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length != 2) {
      throw new IllegalArgumentException("Usage: ForwardingGenerator JAVA_RELEASE OUTPUT_FOLDER");
    }
    Elements api = apiOfRelease(arguments[0]);
    Path folder = Path.of(arguments[1], ForwardingClass.PACKAGE.split("\\.", -1));
    Files.createDirectories(folder);
    for (ForwardingClass type : CLASSES) {
      Files.writeString(folder.resolve(type.name() + ".java"), type.source(api));
    }
  }

  /** Reflection would show the running JDK's java.sql, which may have more than the target's. */
  private static Elements apiOfRelease(String release) {
    List<String> options = List.of("--release", release, "-Xlint:-options");
    JavacTask compiler =
        (JavacTask)
            ToolProvider.getSystemJavaCompiler().getTask(null, null, null, options, null, null);
    return compiler.getElements();
  }
}
