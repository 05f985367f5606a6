package org.mariadb.jdbc.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mariadb.jdbc.testing.ChildJvm;

/** The example in a JVM of its own, with 96 MiB of heap and only the example's class path. */
final class RunningService implements AutoCloseable {
  private static final Pattern SERVING = Pattern.compile("Serving (\\S+) with");
  private static final int PATIENCE_MINUTES = 5;

  private final Path log = Files.createTempFile("example", ".log");
  private final Process process;
  private final URI files;

  RunningService(String... arguments) throws IOException, InterruptedException {
    this(Path.of(System.getProperty("java.home")), List.of("-XX:TieredStopAtLevel=1"), arguments);
  }

  RunningService(Path jdk, List<String> flags, String... arguments)
      throws IOException, InterruptedException {
    process =
        ChildJvm.ofSource(Path.of("org.mariadb.jdbc.example.FileService"))
            .classPath(System.getProperty("test.exampleClasspath"))
            .flags("-Xmx96m", "-XX:+ExitOnOutOfMemoryError")
            .javaHome(jdk)
            .flags(flags.toArray(String[]::new))
            .arguments("--server.port=0")
            .arguments(arguments)
            .builder()
            .redirectOutput(log.toFile())
            .start();
    files = awaitAddress();
  }

  URI uri(String pathBelowFiles) {
    return URI.create(files + pathBelowFiles);
  }

  long pid() {
    return process.pid();
  }

  String output() throws IOException {
    return new String(Files.readAllBytes(log), UTF_8);
  }

  @Override
  public void close() throws IOException {
    process.destroy(); // Not by force, so that it can remove its trial database.
    process.onExit().completeOnTimeout(process, PATIENCE_MINUTES, TimeUnit.MINUTES).join();
    process.destroyForcibly();
    String output = output();
    Files.delete(log);
    assertFalse(output.contains("OutOfMemoryError") || output.contains("in native method"), output);
  }

  private URI awaitAddress() throws IOException, InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(PATIENCE_MINUTES);
    while (!process.waitFor(100, TimeUnit.MILLISECONDS) && System.nanoTime() - deadline < 0) {
      Matcher serving = SERVING.matcher(output());
      if (serving.find()) {
        return URI.create(serving.group(1));
      }
    }
    String output = output();
    close();
    throw new AssertionError("The example did not start:\n" + output);
  }
}
