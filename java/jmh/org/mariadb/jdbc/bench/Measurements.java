package org.mariadb.jdbc.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.ListStatistics;

/** Has JMH measure cases, each time in a fresh JVM, and pools what it finds during this run. */
final class Measurements {
  private static final TimeValue ITERATION = TimeValue.milliseconds(250);
  private static final int WARM_UP_ITERATIONS = 3;
  private static final int ITERATIONS = 5;
  private static final double CONFIDENCE = 0.999;

  private final Map<Case, Samples> samples = new HashMap<>();

  /** Time per operation with the half-width of its confidence interval, and heap per operation. */
  record Result(double nanos, double error, double allocated) {
    String time() {
      return Units.time(nanos) + " ±" + Math.round(100 * error / nanos) + "%";
    }
  }

  private record Samples(ListStatistics nanos, ListStatistics allocated) {}

  /** The cases take turns, so that a slow spell of the machine does not fall on one side alone. */
  void measureInRounds(List<Case> cases, int rounds) {
    for (int round = 1; round <= rounds; round++) {
      System.out.printf("Measuring %d cases, round %d of %d%n", cases.size(), round, rounds);
      cases.forEach(this::measure);
    }
  }

  /** The mean of all iterations. A case that has none yet is measured in one JVM. */
  Result of(Case it) {
    if (!samples.containsKey(it)) {
      measure(it);
    }
    Samples all = Objects.requireNonNull(samples.get(it));
    return new Result(
        all.nanos().getMean(), all.nanos().getMeanErrorAt(CONFIDENCE), all.allocated().getMean());
  }

  private void measure(Case it) {
    RunResult run = run(it);
    Samples all =
        samples.computeIfAbsent(it, key -> new Samples(new ListStatistics(), new ListStatistics()));
    for (IterationResult iteration : run.getAggregatedResult().getIterationResults()) {
      all.nanos().addValue(iteration.getPrimaryResult().getScore());
    }
    var allocation = Objects.requireNonNull(run.getSecondaryResults().get("gc.alloc.rate.norm"));
    all.allocated().addValue(allocation.getScore());
  }

  private static RunResult run(Case it) {
    // A database call runs through far more code, which takes the compiler longer.
    int patience = it.method().startsWith(JdbcBench.class.getName()) ? 4 : 1;
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(it.method()) + "$")
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .threads(it.threads())
            .forks(1)
            .warmupIterations(WARM_UP_ITERATIONS * patience)
            .warmupTime(ITERATION)
            .measurementIterations(ITERATIONS * patience)
            .measurementTime(ITERATION)
            .addProfiler(GCProfiler.class)
            .jvmArgs(flags(it))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    it.parameters().forEach(options::param);
    try {
      return new Runner(options.build()).runSingle();
    } catch (RunnerException e) {
      throw new IllegalStateException("Failed: " + it, e);
    }
  }

  /** The heap is touched up front and has huge pages, so that no peer pays for page faults. */
  private static String[] flags(Case it) {
    List<String> flags =
        new ArrayList<>(List.of("-Xms1g", "-Xmx1g", "-XX:+UseG1GC", "-XX:+AlwaysPreTouch"));
    flags.addAll(
        List.of(
            "-XX:+IgnoreUnrecognizedVMOptions",
            "-XX:+UseTransparentHugePages",
            "--enable-native-access=ALL-UNNAMED"));
    for (String name : List.of(Bench.PROJECT_PROPERTY, JdbcBench.URL_PROPERTY)) {
      flags.add("-D" + name + "=" + System.getProperty(name));
    }
    if (it.spilled()) {
      flags.add("-Dnativeblob.maxMemory=0");
    }
    return flags.toArray(String[]::new);
  }
}
