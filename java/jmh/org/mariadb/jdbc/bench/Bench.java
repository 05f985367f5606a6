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

  /** Every target gets the first rounds, and those that are close to their bounds the rest. */
  private static final int ROUNDS_FOR_ALL = 2;

  private static final int ROUNDS_OF_A_FULL_RUN = 6;

  private static final String PAGE =
      """
      # Benchmarks

      `./dev bench --full` writes this page. [Performance](performance.md) sums it up, and gives the
      [method](performance.md#method).

      %s

      ## Targets

      %s
      ## The collector, with forgotten blobs beside a large live heap

      %s
      ## The collector, with a working set of 1 GiB

      %s
      %s
      """;

  private final Machine machine = new Machine();
  private final Measurements measurements = new Measurements();
  private final List<Target> targets;

  private Bench(List<Target> targets) throws IOException {
    this.targets = targets;
  }

  /** Takes nothing, {@code --full}, or a regular expression that selects targets by their work. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    String choice = arguments.length == 0 ? "" : arguments[0];
    boolean full = choice.equals("--full");
    Pattern filter = Pattern.compile(full ? "" : choice);
    List<Target> chosen =
        Targets.list(!choice.isEmpty()).stream()
            .filter(it -> filter.matcher(it.work()).find())
            .toList();
    boolean withPauses = filter.matcher(ForgottenBlobs.WORK).find();
    if ((chosen.isEmpty() && !withPauses) || arguments.length > 1) {
      System.err.println("No such target. Usage: ./dev bench [--full | REGEX]");
      System.exit(2);
    }
    System.setProperty(Route.URL_PROPERTY, MariaDbServer.shared().url());
    if (full) {
      new Bench(chosen).publish();
    } else {
      new Bench(chosen).print(withPauses);
    }
  }

  static Path inProject(String path) {
    return Path.of(System.getProperty(PROJECT_PROPERTY), path);
  }

  private void print(boolean withPauses) throws IOException, InterruptedException {
    measureRounds(ROUNDS_FOR_ALL);
    Table table = targetTable();
    if (withPauses) {
      ForgottenBlobs forgotten = new ForgottenBlobs();
      forgotten.addTargets(table);
      System.out.print("\n" + forgotten.table());
    }
    System.out.println("\n" + table + "\n" + machine.describe());
  }

  private void publish() throws IOException, InterruptedException {
    System.out.println("Measuring the collector");
    ForgottenBlobs forgotten = new ForgottenBlobs();
    Table workingSet = WorkingSet.measure();
    measureRounds(ROUNDS_OF_A_FULL_RUN);
    Table table = targetTable();
    forgotten.addTargets(table);
    System.out.println("Measuring the other tables");
    String sweeps = Sweeps.measure(measurements).stripTrailing();
    String chart = Chart.draw(measurements);
    String page = PAGE.formatted(machine.describe(), table, forgotten.table(), workingSet, sweeps);
    Files.writeString(inProject("docs/benchmarks.md"), page);
    Files.writeString(inProject("docs/performance.svg"), chart);
    System.out.print("\n" + page);
  }

  /** The cases take turns, so that a slow spell of the machine does not fall on one side alone. */
  private void measureRounds(int rounds) {
    for (int round = 1; round <= rounds; round++) {
      boolean isForAll = round <= ROUNDS_FOR_ALL;
      List<Case> cases =
          targets.stream()
              .filter(it -> isForAll || it.isClose(measurements))
              .flatMap(it -> Stream.of(it.ours().toRun(), it.theirs().toRun()))
              .distinct()
              .toList();
      System.out.printf("Measuring %d cases, round %d of %d%n", cases.size(), round, rounds);
      cases.forEach(measurements::measure);
    }
  }

  private Table targetTable() {
    Table table = new Table(Target.COLUMNS);
    targets.forEach(target -> table.add(target.row(measurements)));
    return table;
  }
}
