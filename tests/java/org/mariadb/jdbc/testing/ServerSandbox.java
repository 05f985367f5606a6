package org.mariadb.jdbc.testing;

import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A temporary folder, a loopback port and a server process, all gone when the JVM exits. */
final class ServerSandbox {
  private static final int PATIENCE_SECONDS = 120;

  // The server's standard input is a pipe from this JVM. It closes however the JVM ends, so that
  // even a crashed test run leaves no server behind.
  private static final String STOP_WHEN_INPUT_CLOSES =
      "exec 3<&0; signal=$1; shift; (read -r _ <&3; kill -s $signal $$) & exec \"$@\"";

  private final Path folder;
  private final Path log;
  private final int port;
  private volatile Process server;

  ServerSandbox(String name) throws IOException {
    folder = Files.createTempDirectory("nativeblob-" + name + "-");
    log = Files.createFile(folder.resolve("server.log"));
    port = freePort();
    Runtime.getRuntime().addShutdownHook(new Thread(this::destroy, "stop-" + name));
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  static boolean runsAsRoot() {
    return "root".equals(System.getProperty("user.name"));
  }

  /** Finds a program on the PATH or in the folders where packages put servers. */
  static String findProgram(String name, String systemPackage, List<Path> otherFolders) {
    Stream<Path> path =
        Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator)).map(Path::of);
    return Stream.concat(path, otherFolders.stream())
        .map(directory -> directory.resolve(name))
        .filter(Files::isExecutable)
        .findFirst()
        .map(program -> program.toAbsolutePath().toString())
        .orElseThrow(
            () -> new IllegalStateException(name + " was not found: install " + systemPackage));
  }

  Path folder() {
    return folder;
  }

  int port() {
    return port;
  }

  /** Runs a set-up command to its end. */
  void run(List<String> command) throws IOException, InterruptedException {
    Process process = launch(command);
    if (!process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS) || process.exitValue() != 0) {
      process.destroyForcibly();
      throw new IOException(command + " failed:\n" + readLog());
    }
  }

  /** Starts the server and waits until its log shows {@code readyText}. */
  void start(List<String> command, String stopSignal, String readyText)
      throws IOException, InterruptedException {
    List<String> guarded =
        new ArrayList<>(List.of("sh", "-c", STOP_WHEN_INPUT_CLOSES, "sh", stopSignal));
    guarded.addAll(command);
    Files.write(log, new byte[0]);
    server = launch(guarded);
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (!readLog().contains(readyText)) {
      if (server.waitFor(50, TimeUnit.MILLISECONDS) || System.nanoTime() - deadline > 0) {
        throw new IOException(command + " did not start:\n" + readLog());
      }
    }
  }

  private Process launch(List<String> command) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("LC_ALL", "C"); // The log is searched for English words.
    return builder
        .redirectErrorStream(true)
        .redirectOutput(Redirect.appendTo(log.toFile()))
        .start();
  }

  private String readLog() throws IOException {
    return Files.readString(log, StandardCharsets.ISO_8859_1);
  }

  private void destroy() {
    try {
      if (server != null) {
        server.getOutputStream().close();
        if (!server.waitFor(10, TimeUnit.SECONDS)) {
          server.destroyForcibly().waitFor();
        }
      }
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    } catch (IOException | InterruptedException e) {
      System.err.println("Could not remove " + folder + ": " + e);
    }
  }
}
