package org.mariadb.jdbc.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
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
  private static final TimeValue ITERATION = TimeValue.milliseconds(200);
  private static final int WARM_UP_ITERATIONS = 3;
  private static final int ITERATIONS = 5;

  /** To warm up, and again to measure: a query's code and its TCP window take seconds to settle. */
  private static final int QUERY_ITERATIONS = 25;

  private static final double CONFIDENCE = 0.99;
  private static final long HANGS_AFTER_SECONDS = 60;

  private final Map<Case, Samples> samples = new HashMap<>();
  private final Set<Case> failed = new HashSet<>();

  /** Time per operation with the half-width of its confidence interval, and heap per operation. */
  record Result(double nanos, double error, double allocated) {
    String time() {
      return Units.time(nanos) + " ±" + Math.round(100 * error / nanos) + "%";
    }
  }

  private record Samples(ListStatistics nanos, ListStatistics allocated) {}

  /** The mean of all iterations, unless a run has failed. A new case is measured in one JVM. */
  Optional<Result> of(Case it) {
    if (!samples.containsKey(it)) {
      measure(it.toRun());
    }
    Samples all = samples.get(it);
    if (all == null || failed.contains(it.toRun())) {
      return Optional.empty();
    }
    ListStatistics nanos = all.nanos();
    return Optional.of(
        new Result(nanos.getMean(), nanos.getMeanErrorAt(CONFIDENCE), all.allocated().getMean()));
  }

  /** Adds one JVM's iterations. A case that fails says why, and is not run again. */
  void measure(Case it) {
    try {
      if (!failed.contains(it)) {
        add(it, run(it));
      }
    } catch (RunnerException | RuntimeException e) {
      failed.add(it);
      System.out.println("Failed: " + it + ": " + reason(e));
    }
  }

  private void add(Case it, RunResult run) {
    for (IterationResult iteration : run.getAggregatedResult().getIterationResults()) {
      ToDoubleFunction<String> counter =
          name -> Objects.requireNonNull(iteration.getSecondaryResults().get(name)).getScore();
      if (it.takesTurns()) {
        addSide(it, name -> counter.applyAsDouble("our" + name));
        addSide(it.bareSide(), name -> counter.applyAsDouble("bare" + name));
      } else {
        double nanos = iteration.getPrimaryResult().getScore();
        add(it, nanos, counter.applyAsDouble("gc.alloc.rate.norm"));
      }
    }
  }

  private void addSide(Case side, ToDoubleFunction<String> counter) {
    double calls = counter.applyAsDouble("Calls");
    add(side, counter.applyAsDouble("Nanos") / calls, counter.applyAsDouble("Bytes") / calls);
  }

  private void add(Case it, double nanos, double allocated) {
    Samples all =
        samples.computeIfAbsent(it, key -> new Samples(new ListStatistics(), new ListStatistics()));
    all.nanos().addValue(nanos);
    all.allocated().addValue(allocated);
  }

  private static RunResult run(Case it) throws RunnerException {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(it.method()) + "$")
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .threads(it.threads())
            .forks(1)
            .warmupIterations(it.takesTurns() ? QUERY_ITERATIONS : WARM_UP_ITERATIONS)
            .warmupTime(ITERATION)
            .measurementIterations(it.takesTurns() ? QUERY_ITERATIONS : ITERATIONS)
            .measurementTime(ITERATION)
            .addProfiler(GCProfiler.class)
            .jvmArgs(flags(it))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    it.parameters().forEach(options::param);
    Future<?> watchdog = endNewChildrenLater();
    try {
      return new Runner(options.build()).runSingle();
    } finally {
      watchdog.cancel(false);
    }
  }

  /** JMH only interrupts a benchmark that hangs, which native code would not notice. */
  private static Future<?> endNewChildrenLater() {
    List<ProcessHandle> servers = ProcessHandle.current().children().toList();
    return CompletableFuture.runAsync(
        () ->
            ProcessHandle.current()
                .children()
                .filter(child -> !servers.contains(child))
                .forEach(ProcessHandle::destroyForcibly),
        CompletableFuture.delayedExecutor(HANGS_AFTER_SECONDS, TimeUnit.SECONDS));
  }

  /** JMH hands over a benchmark's own exception as a suppressed one. */
  private static Throwable reason(Throwable failure) {
    Throwable[] suppressed = failure.getSuppressed();
    Throwable deeper = suppressed.length > 0 ? suppressed[0] : failure.getCause();
    return deeper == null ? failure : reason(deeper);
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
    for (String name : List.of(Bench.PROJECT_PROPERTY, Route.URL_PROPERTY)) {
      flags.add("-D" + name + "=" + System.getProperty(name));
    }
    if (it.spilled()) {
      flags.add("-Dnativeblob.maxMemory=0");
    }
    return flags.toArray(String[]::new);
  }
}
