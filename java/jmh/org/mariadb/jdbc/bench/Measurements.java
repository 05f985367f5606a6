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
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Has JMH measure each case once, in fresh JVMs, and remembers the results for this run. */
final class Measurements {
  private static final TimeValue ITERATION = TimeValue.milliseconds(250);

  private final Map<Case, Result> results = new HashMap<>();

  /**
   * Time per operation with the half-width of its 99.9% confidence interval, and heap per
   * operation.
   */
  record Result(double nanos, double error, double allocated) {
    String time() {
      return Units.time(nanos) + " ±" + Math.round(100 * error / nanos) + "%";
    }
  }

  /** Eight iterations in each of two JVMs, for a target. */
  Result careful(Case it) {
    return results.computeIfAbsent(it, key -> run(key, 2, 8));
  }

  /** Five iterations in one JVM, unless the case has been measured already. */
  Result quick(Case it) {
    return results.computeIfAbsent(it, key -> run(key, 1, 5));
  }

  private static Result run(Case it, int forks, int iterations) {
    // A database call runs through far more code, which takes the compiler longer.
    int patience = it.method().startsWith(JdbcBench.class.getName()) ? 4 : 1;
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(it.method()) + "$")
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .threads(it.threads())
            .forks(forks)
            .warmupIterations(3 * patience)
            .warmupTime(ITERATION)
            .measurementIterations(iterations * patience)
            .measurementTime(ITERATION)
            .addProfiler(GCProfiler.class)
            .jvmArgs(flags(it))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    it.parameters().forEach(options::param);
    try {
      RunResult run = new Runner(options.build()).runSingle();
      var allocation = Objects.requireNonNull(run.getSecondaryResults().get("gc.alloc.rate.norm"));
      return new Result(
          run.getPrimaryResult().getScore(),
          run.getPrimaryResult().getScoreError(),
          allocation.getScore());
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
