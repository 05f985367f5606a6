package org.mariadb.jdbc.bench;

import java.util.Map;
import java.util.TreeMap;

/** One benchmark method with all its parameters: what one JMH result describes. */
record Case(String method, Map<String, String> parameters, int threads, boolean spilled) {
  private static final String SIDE = "side";

  static Case search(String method, int size, Data data) {
    return of(SearchBench.class, method)
        .with("size", size)
        .with("data", data)
        .with("pattern", 16)
        .with("found", SearchBench.Found.LATE);
  }

  static Case access(String method, int size) {
    return of(AccessBench.class, method).with("size", size);
  }

  static Case append(String method, int size) {
    return of(AppendBench.class, method).with("size", size);
  }

  static Case jdbc(Route route, Client.Query query) {
    return of(JdbcBench.class, "query").with("route", route).with("query", query);
  }

  /** Whether its JVM measures the bare driver too, in {@link Turns}. */
  boolean takesTurns() {
    return method.startsWith(JdbcBench.class.getName());
  }

  Case bareSide() {
    return with(SIDE, Route.BARE);
  }

  /** The case that JMH must run to measure this one. */
  Case toRun() {
    Map<String, String> known = new TreeMap<>(parameters);
    known.remove(SIDE);
    return new Case(method, known, threads, spilled);
  }

  /** Cases are NativeBlob's unless this says otherwise. */
  Case by(Contender contender) {
    return contender == Contender.NATIVE ? this : with("contender", contender);
  }

  Case with(String name, Object value) {
    Map<String, String> changed = new TreeMap<>(parameters);
    changed.put(name, value.toString());
    return new Case(method, changed, threads, spilled);
  }

  /** Another method of the same class. */
  Case as(String otherMethod) {
    return new Case(method.replaceAll("\\w+$", otherMethod), parameters, threads, spilled);
  }

  Case onTwoThreads() {
    return new Case(method, parameters, 2, spilled);
  }

  Case onDisk() {
    return new Case(method, parameters, threads, true);
  }

  static Case of(Class<?> benchmark, String method) {
    return new Case(benchmark.getName() + "." + method, Map.of(), 1, false);
  }
}
