package org.mariadb.jdbc.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * A private server on loopback that accepts values of up to 1 GiB: the system's MariaDB, or one of
 * ./dev servers.
 */
public final class MariaDbServer {
  private static final List<Path> PROGRAM_FOLDERS =
      List.of(Path.of("/usr/sbin"), Path.of("/usr/libexec"), Path.of("/usr/local/sbin"));

  private static final String OTHER_HOME = System.getProperty("test.serverHome");

  private static MariaDbServer shared;
  private static MariaDbServer secure;

  /** One for all, since a Galera node takes over the users of the other. */
  private static final String PASSWORD = UUID.randomUUID().toString();

  private final String home;
  private final String user;
  private final int port;
  private final Path folder;

  private MariaDbServer(String home, boolean offersTls, String... options)
      throws IOException, InterruptedException {
    this.home = home;
    ServerSandbox sandbox = new ServerSandbox("mariadb");
    port = sandbox.port();
    folder = sandbox.folder();
    // Started by root, the rsync of a Galera node would write as nobody.
    user = List.of(options).contains("--wsrep-on") ? "nobody" : "root";
    if (ServerSandbox.runsAsRoot()) {
      Files.setOwner(
          folder,
          folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(user));
    }
    Path setUp =
        Files.writeString(
            folder.resolve("set-up.sql"),
            """
            SET sql_log_bin = 0 /*M! , wsrep_on = 0 */;
            CREATE DATABASE IF NOT EXISTS db CHARACTER SET utf8mb4;
            CREATE USER IF NOT EXISTS tester@'127.0.0.1' IDENTIFIED BY '%s';
            GRANT ALL ON *.* TO tester@'127.0.0.1' WITH GRANT OPTION;
            """
                .formatted(PASSWORD));
    sandbox.run(
        isMySql(home)
            ? command("mysqld", folder, "--initialize-insecure")
            : command("mariadb-install-db", folder, "--skip-test-db"));
    List<String> server =
        command(
            isMySql(home) ? "mysqld" : "mariadbd",
            folder,
            "--bind-address=127.0.0.1",
            "--port=" + port,
            "--socket=" + unixSocket(),
            "--init-file=" + setUp,
            "--skip-name-resolve",
            "--max-allowed-packet=1G",
            "--innodb-flush-log-at-trx-commit=0",
            "--innodb-doublewrite=0",
            "--innodb-buffer-pool-size=1G",
            "--innodb-flush-method=nosync");
    if (isMySql(home)) {
      server.addAll(
          List.of(
              "--mysqlx=OFF", "--skip-log-bin", "--local-infile", "--innodb-redo-log-capacity=1G"));
    } else {
      server.add("--innodb-log-file-size=1G");
    }
    server.addAll(List.of(options));
    if (offersTls) {
      Path key = folder.resolve("key.pem");
      sandbox.run(selfSign(certificate(), key));
      server.addAll(List.of("--ssl-cert=" + certificate(), "--ssl-key=" + key));
    }
    sandbox.start(server, "KILL", "ready for connections");
  }

  /** Returns this JVM's server, started on first use and deleted when the JVM exits. */
  public static synchronized MariaDbServer shared() {
    if (shared == null) {
      shared = OTHER_HOME == null ? start(null, false) : secure();
    }
    return shared;
  }

  /** Returns a second server, which also speaks TLS, under the name {@code localhost} alone. */
  public static synchronized MariaDbServer secure() {
    if (secure == null) {
      secure = start(OTHER_HOME, true);
    }
    return secure;
  }

  public static boolean isMySql() {
    return isMySql(OTHER_HOME);
  }

  private static boolean isMySql(String home) {
    return home != null && Files.exists(Path.of(home, "bin/mysqld"));
  }

  /** The secure server's certificate, which nobody has signed but itself. */
  public Path certificate() {
    return folder.resolve("certificate.pem");
  }

  public Path unixSocket() {
    return folder.resolve("socket");
  }

  /** Returns a URL with credentials for the database {@code db}. Add options with {@code &}. */
  public String url() {
    return "jdbc:mariadb://127.0.0.1:"
        + port
        + "/db?user=tester&password="
        + PASSWORD
        + (isMySql(home) ? "&allowPublicKeyRetrieval=true" : "");
  }

  /** Starts the server that is installed in {@code home}, or with null the system's. */
  public static MariaDbServer start(String home, boolean offersTls, String... options) {
    try {
      return new MariaDbServer(home, offersTls, options);
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException("Could not start MariaDB", e);
    }
  }

  /** Starts the system's server, with small files and these options. */
  public static MariaDbServer startWith(String... options) {
    return start(
        null,
        false,
        Stream.concat(Stream.of("--innodb-log-file-size=64M"), Stream.of(options))
            .toArray(String[]::new));
  }

  public static int freePort() throws IOException {
    return ServerSandbox.freePort();
  }

  private static List<String> selfSign(Path certificate, Path key) {
    List<String> command = new ArrayList<>();
    command.add(ServerSandbox.findProgram("openssl", "openssl", PROGRAM_FOLDERS));
    command.addAll(List.of("req", "-x509", "-newkey", "rsa:2048", "-nodes", "-days", "2"));
    command.addAll(List.of("-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost"));
    command.addAll(List.of("-keyout", key.toString(), "-out", certificate.toString()));
    return command;
  }

  private List<String> command(String program, Path folder, String... options) {
    List<String> command = new ArrayList<>();
    command.add(
        home != null
            ? home + "/bin/" + program
            : ServerSandbox.findProgram(program, "mariadb-server", PROGRAM_FOLDERS));
    command.add("--no-defaults");
    command.add("--datadir=" + folder.resolve("data"));
    command.add("--tmpdir=" + folder); // A starting server deletes temporary tables that it finds.
    if (ServerSandbox.runsAsRoot()) {
      command.add("--user=" + user);
    }
    command.addAll(List.of(options));
    return command;
  }
}
