package org.mariadb.jdbc.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.mariadb.jdbc.testing.MariaDbServer;
import org.mariadb.jdbc.testing.PostgresServer;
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
  /** Each is a word of a {@link Client}'s work, and {@code bench.WORD} is its URL. */
  static final List<String> SERVERS = List.of("mysqlServer", "postgres", "near", "far");

  private static final Path RESULTS = Path.of("build/results/jmh");
  private static final Path MYSQL = Path.of(".tools/servers/mysql-8.4").toAbsolutePath();

  private static final String PAGE =
      """
      # Benchmarks

      `./dev bench --full` writes this page. [Performance](performance.md) sums it up, and gives the
      [method](performance.md#method). A speed above 1× is a gain, and a target is the least speed that we aim at.
      Each row has the figures of its median run, and the least and greatest speed of all three.

      %s

      %s## The collector, with forgotten blobs beside a large live heap

      %s
      %s

      ## The collector, with a working set of 1 GiB

      %s
      %s%s""";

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
    List<Pattern> wishes = given.getIncludes().stream().map(Pattern::compile).toList();
    ChainedOptionsBuilder options = new OptionsBuilder().parent(given);
    if (wishes.isEmpty()) {
      options.include("(Access|Append|Search)Bench");
    }
    List<Report.Row> rows =
        Report.Row.readAll().stream()
            .filter(
                row ->
                    wishes.stream()
                        .anyMatch(
                            it ->
                                it.matcher(
                                        row.section()
                                            + " "
                                            + row.work()
                                            + " "
                                            + row.name().replaceFirst("\\.", "Bench."))
                                    .find()))
            .toList();
    rows.forEach(row -> options.include(row.name().replaceFirst("\\.(\\w+).*", "Bench.$1\\$")));
    Report report = new Report(run(withQueries(options, rows), "results"));
    System.out.print("\n" + report.queries() + report.classes() + report.smallCalls());
  }

  private static void publish() throws Exception {
    Machine machine = new Machine();
    List<Result> results =
        new ArrayList<>(
            run(withQueries(new OptionsBuilder().forks(3), Report.Row.readAll()), "results"));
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
                    report.queries(),
                    forgotten.table(),
                    forgotten.verdict(),
                    workingSet,
                    report.classes(),
                    report.smallCalls())
                .stripTrailing()
            + "\n");
    Files.writeString(Path.of("docs/performance.svg"), Chart.draw(report.bars()));
    Files.writeString(
        Path.of("docs/direct.svg"),
        SizeChart.draw(report.bySize("## Storing"), report.bySize("## Loading")));
  }

  /** Has JMH run the rows' queries, and starts their servers. */
  private static ChainedOptionsBuilder withQueries(
      ChainedOptionsBuilder options, List<Report.Row> rows) throws IOException {
    String[] work =
        rows.stream()
            .map(Report.Row::name)
            .filter(it -> it.startsWith(Report.QUERY))
            .map(it -> it.substring(Report.QUERY.length()))
            .toArray(String[]::new);
    if (work.length == 0) {
      return options;
    }
    String mariaDb = MariaDbServer.shared().url();
    System.setProperty("bench.mariadb", mariaDb);
    Map<String, String> urls =
        Map.of(
            "mariadb", mariaDb,
            "mysqlServer",
                Files.exists(MYSQL)
                    ? MariaDbServer.start(MYSQL.toString(), false).url()
                    : "run ./dev servers mysql-8.4 first",
            "postgres", PostgresServer.shared().url(),
            "near", new Relay(250_000, 8).before(mariaDb),
            "far", new Relay(2_000_000, 0).before(mariaDb));
    return options
        .param("work", work)
        .jvmArgsPrepend(
            urls.entrySet().stream()
                .map(it -> "-Dbench." + it.getKey() + "=" + it.getValue())
                .toArray(String[]::new));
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
