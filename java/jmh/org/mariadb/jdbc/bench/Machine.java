package org.mariadb.jdbc.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a run was measured on, and how quiet that was. Only Linux tells the details. */
final class Machine {
  private final Ticks atStart;

  /** CPU time that the machine got, and that a hypervisor kept from it while it had work. */
  private record Ticks(long used, long stolen) {
    static Ticks now() throws IOException {
      long[] ticks =
          Stream.of(field("/proc/stat", "cpu").orElse("0 0 0 0 0 0 0 0").split(" "))
              .mapToLong(Long::parseLong)
              .toArray();
      return new Ticks(ticks[0] + ticks[1] + ticks[2], ticks[7]);
    }
  }

  Machine() throws IOException {
    atStart = Ticks.now();
  }

  /** Describes the machine, and the time since this object was made. */
  String describe() throws IOException {
    Ticks now = Ticks.now();
    long stolen = now.stolen() - atStart.stolen();
    long wanted = stolen + now.used() - atStart.used();
    return String.format(
        Locale.ROOT,
        "Measured on %d cores of %s%s, under %s and Java %s.%s",
        Runtime.getRuntime().availableProcessors(),
        field("/proc/cpuinfo", "model name").orElse(System.getProperty("os.arch")),
        field("/proc/cpuinfo", "cpu family").map(it -> " (family " + it + ")").orElse(""),
        System.getProperty("os.name"),
        System.getProperty("java.version"),
        stolen == 0
            ? ""
            : " The hypervisor withheld " + 100 * stolen / wanted + "% of the CPU time.");
  }

  private static Optional<String> field(String file, String name) throws IOException {
    Path path = Path.of(file);
    Matcher line =
        Pattern.compile("^" + name + "[\\s:]+(.*)", Pattern.MULTILINE)
            .matcher(Files.exists(path) ? Files.readString(path) : "");
    return line.find() ? Optional.of(line.group(1)) : Optional.empty();
  }
}
