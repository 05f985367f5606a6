package org.mariadb.jdbc.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mariadb.jdbc.testing.MariaDbServer;

/** {@code ./dev bench}: measures the targets and, with {@code --full}, rewrites the documents. */
public final class Bench {
  static final String PROJECT_PROPERTY = "bench.projectDir";

  private static final String START =
      "<!-- From here on, ./dev bench --full writes this page. -->\n";

  private Bench() {}

  /** Takes nothing, {@code --full}, or a regular expression that selects targets by their work. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    String choice = arguments.length == 0 ? "" : arguments[0];
    boolean full = choice.equals("--full");
    Pattern filter = Pattern.compile(full ? "" : choice);
    List<Target> chosen =
        Targets.list(!choice.isEmpty()).stream()
            .filter(it -> filter.matcher(it.work()).find())
            .toList();
    if (chosen.isEmpty() || arguments.length > 1) {
      System.err.println("No such target. Usage: ./dev bench [--full | REGEX]");
      System.exit(2);
    }
    System.setProperty(JdbcBench.URL_PROPERTY, MariaDbServer.shared().url());

    Machine machine = new Machine();
    Measurements measurements = new Measurements();
    measurements.measureInRounds(
        chosen.stream().flatMap(it -> Stream.of(it.ours(), it.theirs())).distinct().toList(),
        full ? 6 : 2);
    Table targets = new Table(Target.COLUMNS);
    chosen.forEach(target -> targets.add(target.row(measurements)));
    if (full) {
      Table pauses = WorkingSet.measure();
      String sweeps = Sweeps.measure(measurements);
      rewritePage(
          String.join(
              "\n",
              "## Results\n",
              machine.describe() + "\n",
              "### Targets\n",
              targets.toString(),
              "### The collector, with a working set of 1 GiB\n",
              pauses.toString(),
              sweeps));
      Files.writeString(inProject("docs/performance.svg"), Chart.draw(measurements));
    }
    System.out.println("\n" + machine.describe());
  }

  static Path inProject(String path) {
    return Path.of(System.getProperty(PROJECT_PROPERTY), path);
  }

  private static void rewritePage(String results) throws IOException {
    Path page = inProject("docs/performance.md");
    String old = Files.readString(page);
    String prose = old.contains(START) ? old.substring(0, old.indexOf(START)) : old;
    Files.writeString(page, prose + START + "\n" + results.stripTrailing() + "\n");
  }
}
