package org.mariadb.jdbc.nativeblob.internal.core.loader;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Names the running platform as the jar's folders do: {@code linux-x86_64-gnu}, {@code
 * darwin-aarch64}. The words are those of Rust's targets, from which the build takes them.
 */
final class Platform {
  private static final Map<String, String> RUST_ARCHITECTURES =
      Map.of(
          "amd64", "x86_64", "arm64", "aarch64", "ppc64le", "powerpc64le", "riscv64", "riscv64gc");

  /**
   * Code from musl's one file. The kernel shows where links lead: on Debian, to {@code libc.so}.
   * glibc's file of that name is a linker script, which no process runs.
   */
  private static final Pattern MUSL_CODE =
      Pattern.compile("(?m)^\\S+ r-x.*/(ld-musl-[^/\\s]+|libc\\.so)( \\(deleted\\))?$");

  private Platform() {}

  static String current() {
    String os = os();
    String javaArch = word("os.arch");
    String arch = RUST_ARCHITECTURES.getOrDefault(javaArch, javaArch);
    String platform = os + "-" + arch;
    return os.equals("linux") ? platform + (runsOnMusl(arch) ? "-musl" : "-gnu") : platform;
  }

  private static String os() {
    String name = word("os.name");
    if (name.startsWith("windows")) {
      return "windows";
    }
    return name.startsWith("mac") ? "darwin" : name;
  }

  /** Asks what this process has loaded, since a machine may have both C libraries installed. */
  private static boolean runsOnMusl(String arch) {
    try {
      return showsMusl(Files.readString(Path.of("/proc/self/maps"), ISO_8859_1));
    } catch (IOException noProc) {
      return Files.exists(Path.of("/lib/ld-musl-" + arch + ".so.1"));
    }
  }

  static boolean showsMusl(String memoryMap) {
    return MUSL_CODE.matcher(memoryMap).find();
  }

  private static String word(String property) {
    return System.getProperty(property, "").toLowerCase(Locale.ROOT).replaceAll("\\W", "");
  }
}
