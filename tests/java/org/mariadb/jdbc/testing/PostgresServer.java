package org.mariadb.jdbc.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** A private PostgreSQL server on loopback. */
public final class PostgresServer {
  private static final Path DEBIAN_VERSIONS = Path.of("/usr/lib/postgresql");

  /** PostgreSQL refuses to run as root. */
  private static final String UNPRIVILEGED_USER = "nobody";

  private static PostgresServer shared;

  private final String password = UUID.randomUUID().toString();
  private final int port;

  private PostgresServer() throws IOException, InterruptedException {
    ServerSandbox sandbox = new ServerSandbox("postgres");
    port = sandbox.port();
    Path folder = sandbox.folder();
    Path passwordFile = Files.writeString(folder.resolve("password"), password);
    if (ServerSandbox.runsAsRoot()) {
      sandbox.run(List.of("chown", "-R", UNPRIVILEGED_USER, folder.toString()));
    }
    sandbox.run(
        command(
            "initdb",
            folder,
            "--username=tester",
            "--pwfile=" + passwordFile,
            "--auth=password",
            "--encoding=UTF8",
            "--no-sync"));
    sandbox.start(
        command(
            "postgres",
            folder,
            "--listen_addresses=127.0.0.1",
            "--port=" + port,
            "--unix_socket_directories=",
            "--fsync=off"),
        "QUIT",
        "ready to accept connections");
  }

  /** Returns this JVM's server, started on first use and deleted when the JVM exits. */
  public static synchronized PostgresServer shared() {
    if (shared == null) {
      try {
        shared = new PostgresServer();
      } catch (IOException | InterruptedException e) {
        throw new IllegalStateException("Could not start PostgreSQL", e);
      }
    }
    return shared;
  }

  /** Returns a URL with credentials. Add options with {@code &}. */
  public String url() {
    return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=tester&password=" + password;
  }

  private static List<String> command(String program, Path folder, String... options)
      throws IOException {
    List<String> command = new ArrayList<>();
    if (ServerSandbox.runsAsRoot()) {
      command.addAll(
          List.of("setpriv", "--reuid=" + UNPRIVILEGED_USER, "--regid=65534", "--clear-groups"));
    }
    command.add(ServerSandbox.findProgram(program, "postgresql", debianProgramFolders()));
    command.addAll(List.of("-D", folder.resolve("data").toString()));
    command.addAll(List.of(options));
    return command;
  }

  private static List<Path> debianProgramFolders() throws IOException {
    if (!Files.isDirectory(DEBIAN_VERSIONS)) {
      return List.of();
    }
    try (Stream<Path> versions = Files.list(DEBIAN_VERSIONS)) {
      return versions.sorted(Comparator.reverseOrder()).map(v -> v.resolve("bin")).toList();
    }
  }
}
