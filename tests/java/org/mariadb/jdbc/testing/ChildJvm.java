package org.mariadb.jdbc.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Runs a main class in a JVM of its own, for tests of settings, limits and crashes. The child has
 * assertions and JNI checks on, and by default the tests' class path.
 */
public final class ChildJvm {
  private final String mainClass;
  private final List<String> launcher = new ArrayList<>();
  private final List<String> flags = new ArrayList<>();
  private final List<String> arguments = new ArrayList<>();
  private Path javaHome = Path.of(System.getProperty("java.home"));
  private String classPath = System.getProperty("java.class.path");
  private Duration hangsAfter = Duration.ofMinutes(5);

  private ChildJvm(String mainClass) {
    this.mainClass = mainClass;
  }

  public static ChildJvm of(Class<?> mainClass) {
    return new ChildJvm(mainClass.getName());
  }

  /** A program of one source file, which the child compiles first. */
  public static ChildJvm ofSource(Path file) {
    return new ChildJvm(file.toString());
  }

  public ChildJvm flags(String... more) {
    flags.addAll(List.of(more));
    return this;
  }

  public ChildJvm arguments(String... more) {
    arguments.addAll(List.of(more));
    return this;
  }

  public ChildJvm classPath(String path) {
    classPath = path;
    return this;
  }

  public ChildJvm javaHome(Path home) {
    javaHome = home;
    return this;
  }

  /** Puts a command such as {@code prlimit} in front of {@code java}. */
  public ChildJvm launchedBy(String... command) {
    launcher.addAll(List.of(command));
    return this;
  }

  /**
   * Mounts a tmpfs that only the child sees, with options such as {@code size=1m} or {@code ro}.
   */
  public ChildJvm withTmpfs(Path folder, String options) {
    String script = "mount -t tmpfs -o \"$1\" tmpfs \"$2\" && shift 2 && exec \"$@\"";
    return launchedBy("unshare", "-rm", "sh", "-c", script, "sh", options, folder.toString());
  }

  /** Sets how long the child may run before it counts as hung. */
  public ChildJvm hangsAfter(Duration limit) {
    hangsAfter = limit;
    return this;
  }

  /** The process, not yet started, with its error output joined to its output. */
  public ProcessBuilder builder() {
    List<String> command = new ArrayList<>(launcher);
    command.add(javaHome.resolve("bin/java").toString());
    command.addAll(List.of("-ea", "-Xcheck:jni", "--enable-native-access=ALL-UNNAMED"));
    command.addAll(flags);
    command.addAll(List.of("-cp", classPath, mainClass));
    command.addAll(arguments);
    return new ProcessBuilder(command).redirectErrorStream(true);
  }

  public Result run() throws IOException, InterruptedException {
    return run(builder(), hangsAfter);
  }

  /** Runs any command to its end, and fails if it hangs. */
  public static Result run(ProcessBuilder command, Duration hangsAfter)
      throws IOException, InterruptedException {
    Path log = Files.createTempFile("child", ".log");
    Process process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      boolean ended = process.waitFor(hangsAfter.toMillis(), TimeUnit.MILLISECONDS);
      String output = new String(Files.readAllBytes(log), UTF_8);
      if (!ended) {
        throw new AssertionError("The child hangs:\n" + output);
      }
      return new Result(process.exitValue(), output);
    } finally {
      process.destroyForcibly();
      Files.delete(log);
    }
  }

  /** How a child ended, and all that it printed. */
  public record Result(int exitCode, String output) {
    /** Returns the output, having checked that the child ended well and used JNI by the rules. */
    public String requireSuccess() {
      if (exitCode != 0 || output.contains("in native method") || output.contains("WARNING: JNI")) {
        throw new AssertionError("The child failed with exit code " + exitCode + ":\n" + output);
      }
      return output;
    }
  }
}
