package org.mariadb.jdbc.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mariadb.jdbc.testing.MariaDbServer;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/**
 * Runs JMH, with the database servers that it needs, and reports on its JSON. Runs in the project's
 * folder.
 */
public final class Bench {
  static final String MARIADB_URL = "bench.mariadb";
  static final String MYSQL_URL = "bench.mysql";

  private static final Path RESULTS = Path.of("build/results/jmh");
  private static final Path MYSQL = Path.of(".tools/servers/mysql-8.4").toAbsolutePath();

  private static final String PAGE =
      """
      # Benchmarks

      `./dev bench --full` writes this page. [Performance](performance.md) sums it up, and gives the
      [method](performance.md#method). A speed above 1× is a gain, and a target is the least speed that we aim at.

      %s

      ## What decides

      %s
      ## The collector, with forgotten blobs beside a large live heap

      %s
      %s

      ## The collector, with a working set of 1 GiB

      %s
      ## Further rows

      %s
      ## Every other pair

      %s""";

  private Bench() {}

  /**
   * Takes {@code --full}, or JMH's own arguments. A filter may also match the words of a target.
   */
  public static void main(String[] arguments) throws Exception {
    Files.createDirectories(RESULTS);
    if (List.of(arguments).equals(List.of("--full"))) {
      publish();
      return;
    }
    CommandLineOptions given = new CommandLineOptions(arguments);
    List<String> filters =
        new ArrayList<>(
            given.getIncludes().isEmpty()
                ? List.of("(Access|Append|Search)Bench")
                : given.getIncludes());
    for (Report.Row row : Report.Row.readAll()) {
      if (given.getIncludes().stream()
          .anyMatch(it -> Pattern.compile(it).matcher(row.work()).find())) {
        Stream.of(row.name(), row.yardstick())
            .filter(it -> !it.isEmpty())
            .forEach(it -> filters.add(it.replaceFirst("\\.(\\w+).*", "Bench.$1\\$")));
      }
    }
    ChainedOptionsBuilder options = new OptionsBuilder().parent(given);
    filters.forEach(options::include);
    boolean needsServers =
        filters.stream()
            .anyMatch(
                it -> Pattern.compile(it).matcher(JdbcBench.class.getName() + ".query").find());
    Report report = new Report(run(needsServers ? withServers(options) : options, "results"));
    Stream.of(report.named(true), report.named(false), report.rest())
        .filter(Table::hasRows)
        .forEach(table -> System.out.print("\n" + table));
  }

  private static void publish() throws Exception {
    Machine machine = new Machine();
    List<Result> results =
        new ArrayList<>(run(withServers(new OptionsBuilder().forks(3)), "results"));
    String[] peers = {"MYSQL", "DERBY", "SERIAL"};
    results.addAll(
        run(
            new OptionsBuilder()
                .include("AccessBench.(getBytes|overwrite|create|readPieces)")
                .param("size", "65536")
                .param("contender", peers),
            "peers"));
    Report report = new Report(results);
    ForgottenBlobs forgotten = new ForgottenBlobs();
    Table workingSet = WorkingSet.measure();
    Files.writeString(
        Path.of("docs/benchmarks.md"),
        PAGE.formatted(
            machine.describe(),
            report.named(true),
            forgotten.table(),
            forgotten.verdict(),
            workingSet,
            report.named(false),
            report.rest()));
    Files.writeString(Path.of("docs/performance.svg"), Chart.draw(report.bars()));
  }

  private static ChainedOptionsBuilder withServers(ChainedOptionsBuilder options) {
    System.setProperty(MARIADB_URL, MariaDbServer.shared().url());
    String mySql =
        Files.exists(MYSQL)
            ? MariaDbServer.start(MYSQL.toString(), false).url()
            : "run ./dev servers mysql-8.4 first";
    return options.jvmArgsPrepend(
        "-D" + MARIADB_URL + "=" + System.getProperty(MARIADB_URL), "-D" + MYSQL_URL + "=" + mySql);
  }

  private static List<Result> run(ChainedOptionsBuilder options, String name) throws Exception {
    Path json = RESULTS.resolve(name + ".json");
    new Runner(
            options
                .addProfiler(GCProfiler.class)
                .resultFormat(ResultFormatType.JSON)
                .result(json.toString())
                .build())
        .run();
    return Result.readAll(json);
  }
}
