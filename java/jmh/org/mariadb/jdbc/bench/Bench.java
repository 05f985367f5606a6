package org.mariadb.jdbc.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mariadb.jdbc.testing.MariaDbServer;

/** {@code ./dev bench}: measures the targets and, with {@code --full}, rewrites the documents. */
public final class Bench {
  static final String PROJECT_PROPERTY = "bench.projectDir";

  /** A full run measures everything once, and then the targets again until this time is up. */
  private static final Duration FULL_RUN = Duration.ofMinutes(20);

  private static final int ROUNDS_OF_A_SHORT_RUN = 2;
  private static final int MAX_ROUNDS = 6;

  private static final String PAGE =
      """
      # Benchmarks

      `./dev bench --full` writes this page. [Performance](performance.md) sums it up, and gives the
      [method](performance.md#method).

      %s The targets had %d whole rounds.

      ## Targets

      %s
      ## The collector, with forgotten blobs beside a large live heap

      %s
      ## The collector, with a working set of 1 GiB

      %s
      %s
      """;

  private final Instant start = Instant.now();
  private final Machine machine = new Machine();
  private final Measurements measurements = new Measurements();
  private final List<Target> targets;
  private final List<Case> cases;

  private Bench(List<Target> targets) throws IOException {
    this.targets = targets;
    cases = targets.stream().flatMap(it -> Stream.of(it.ours(), it.theirs())).distinct().toList();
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
    System.setProperty(JdbcBench.URL_PROPERTY, MariaDbServer.shared().url());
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
    for (int round = 1; round <= ROUNDS_OF_A_SHORT_RUN; round++) {
      measureRound(round, Instant.MAX);
    }
    Table table = targetTable();
    if (withPauses) {
      ForgottenBlobs forgotten = new ForgottenBlobs();
      forgotten.addTargets(table);
      System.out.print("\n" + forgotten.table());
    }
    System.out.println("\n" + table + "\n" + machine.describe());
  }

  /** Writes the documents after each round, so that a run that is cut short still leaves them. */
  private void publish() throws IOException, InterruptedException {
    System.out.println("Measuring the collector");
    ForgottenBlobs forgotten = new ForgottenBlobs();
    Table workingSet = WorkingSet.measure();
    measureRound(1, Instant.MAX);
    System.out.println("Measuring the other tables");
    int rounds = 1;
    writeDocuments(forgotten, workingSet, rounds);
    while (rounds < MAX_ROUNDS && measureRound(rounds + 1, start.plus(FULL_RUN))) {
      writeDocuments(forgotten, workingSet, ++rounds);
    }
    System.out.print("\n" + writeDocuments(forgotten, workingSet, rounds));
  }

  /**
   * The cases take turns, so that a slow spell of the machine does not fall on one side alone.
   * Returns whether the round was done before the deadline.
   */
  private boolean measureRound(int round, Instant deadline) {
    System.out.printf("Measuring %d cases, round %d%n", cases.size(), round);
    for (Case it : cases) {
      if (Instant.now().isAfter(deadline)) {
        return false;
      }
      measurements.measure(it);
    }
    return true;
  }

  private Table targetTable() {
    Table table = new Table(Target.COLUMNS);
    targets.forEach(target -> table.add(target.row(measurements)));
    return table;
  }

  private String writeDocuments(ForgottenBlobs forgotten, Table workingSet, int rounds)
      throws IOException {
    Table table = targetTable();
    forgotten.addTargets(table);
    String sweeps = Sweeps.measure(measurements).stripTrailing();
    String page =
        PAGE.formatted(machine.describe(), rounds, table, forgotten.table(), workingSet, sweeps);
    Files.writeString(inProject("docs/benchmarks.md"), page);
    Files.writeString(inProject("docs/performance.svg"), Chart.draw(measurements));
    return page;
  }
}
