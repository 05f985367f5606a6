package org.mariadb.jdbc.codegen;

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.List;
import javax.lang.model.util.Elements;
import javax.net.ssl.SSLSocket;
import javax.tools.ToolProvider;

/**
 * Writes the classes that pass every call on to the driver or its socket, so that the wrappers
 * contain only the methods whose behaviour they change.
 */
public final class ForwardingGenerator {
  private static final List<ForwardingClass> CLASSES =
      List.of(
          new ForwardingClass(Connection.class, "connection"),
          new ForwardingClass(DatabaseMetaData.class, "metaData"),
          new ForwardingClass(ResultSet.class, "results"),
          new ForwardingClass(Statement.class, "statement"),
          new ForwardingClass(PreparedStatement.class, "prepared", "StatementWrapper"),
          new ForwardingClass(CallableStatement.class, "callable", "PreparedStatementWrapper"),
          new ForwardingClass(Socket.class, "socket"),
          new ForwardingClass(SSLSocket.class, "socket"));

  private ForwardingGenerator() {}

  /** Takes the Java release that the code must compile for, and the source folder to fill. */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length != 2) {
      throw new IllegalArgumentException("Usage: ForwardingGenerator JAVA_RELEASE OUTPUT_FOLDER");
    }
    Elements api = apiOfRelease(arguments[0]);
    for (ForwardingClass type : CLASSES) {
      Path file = Path.of(arguments[1], type.path());
      Files.createDirectories(file.getParent());
      Files.writeString(file, type.source(api));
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
