package org.mariadb.jdbc.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;

/**
 * Sets JMH's results side by side: the queries of {@code targets.txt}, and every pair of blobs or
 * clobs.
 */
final class Report {
  static final String QUERY = "Jdbc.query ";
  private static final String SMALL_CALLS = "## Small calls";

  /** A line of {@code targets.txt}, which explains the fields. */
  record Row(String section, boolean isInChart, String work, String name, String target) {
    static List<Row> readAll() throws IOException {
      List<Row> rows = new ArrayList<>();
      try (InputStream in =
          Objects.requireNonNull(Report.class.getResourceAsStream("/targets.txt"))) {
        String section = "";
        for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
          String[] cells = line.split("\\s*\\|\\s*", -1);
          if (line.startsWith("## ")) {
            section = line;
          } else if (cells.length == 4 && !line.startsWith("#")) {
            rows.add(
                new Row(
                    section,
                    cells[0].equals("*"),
                    Words.of(cells[2]).orElse(cells[1]),
                    cells[2],
                    cells[3]));
          }
        }
      }
      return rows;
    }
  }

  private final List<Result> results;
  private final List<Row> rows = Row.readAll();

  Report(List<Result> results) throws IOException {
    this.results = results;
  }

  /** Markdown, with a section for each table that has a result. */
  String queries() {
    Map<String, Table> sections = new LinkedHashMap<>();
    for (Row row : rows) {
      pairOf(row.name)
          .filter(it -> row.name.startsWith(QUERY))
          .ifPresent(
              pair ->
                  add(
                      sections.computeIfAbsent(row.section, it -> table("The bare driver")),
                      row.work,
                      pair,
                      row.target));
    }
    return markdown(sections);
  }

  String classes() {
    Map<String, Table> sections = new LinkedHashMap<>();
    Comparator<Result> order =
        Comparator.comparing((Result it) -> !it.contender().equals("MARIADB"))
            .thenComparing(it -> it.name().startsWith("Clob"));
    for (Result peer :
        results.stream()
            .filter(it -> !it.contender().matches("NATIVE|BARE"))
            .sorted(order)
            .toList()) {
      boolean isMariaDbs = peer.contender().equals("MARIADB");
      String label =
          peer.name().startsWith("Clob")
              ? "MariaDbClob"
              : Contender.valueOf(peer.contender()).label;
      String section =
          !isMariaDbs
              ? "## Beside other blobs"
              : "## Beside " + label + (label.endsWith("Clob") ? ", with 4 Mi characters" : "");
      String target =
          rows.stream()
              .filter(
                  it ->
                      isMariaDbs && it.name.equals(peer.name()) && !it.section.equals(SMALL_CALLS))
              .map(Row::target)
              .findFirst()
              .orElse("");
      Words.of(peer.name())
          .ifPresent(
              work ->
                  find(peer.name(), true)
                      .ifPresent(
                          ours ->
                              add(
                                  sections.computeIfAbsent(
                                      section, it -> table(isMariaDbs ? label : "The other")),
                                  isMariaDbs ? work : work + ", beside " + label,
                                  new Pair(ours, peer),
                                  target)));
    }
    return markdown(sections);
  }

  /** The least that any native method costs is the measure for these. */
  String smallCalls() {
    Table table =
        new Table(
            "Work",
            "Time",
            "An empty native call",
            "As long as so many",
            "In three runs",
            "Target");
    Optional<Result> empty = find("Yardstick.emptyCall", true);
    for (Row row :
        rows.stream().filter(it -> it.section.equals(SMALL_CALLS) && empty.isPresent()).toList()) {
      find(row.name, true)
          .map(ours -> new Pair(empty.orElseThrow(), ours))
          .ifPresent(
              pair ->
                  table.add(
                      row.work,
                      Units.time(pair.nanosOf(pair.peer())),
                      Units.time(pair.nanosOf(pair.ours())),
                      Units.number(pair.speed()),
                      pair.spread(),
                      verdict(row.target, most -> pair.speed() <= most)));
    }
    return table.hasRows() ? markdown(Map.of(SMALL_CALLS, table)) : "";
  }

  List<Chart.Bar> bars() {
    return rows.stream()
        .filter(row -> row.isInChart && !row.name.startsWith(QUERY))
        .map(
            row -> new Chart.Bar(row.work.replace("`", ""), pairOf(row.name).orElseThrow().speed()))
        .toList();
  }

  /** The charted rows of a section, by their value's length. */
  SortedMap<Long, Pair> bySize(String section) {
    SortedMap<Long, Pair> pairs = new TreeMap<>();
    rows.stream()
        .filter(row -> row.isInChart && row.section.equals(section))
        .forEach(
            row ->
                pairs.put(
                    Long.valueOf(row.name.split(" ", -1)[4]), pairOf(row.name).orElseThrow()));
    return pairs;
  }

  private Optional<Pair> pairOf(String name) {
    return find(name, true).flatMap(ours -> find(name, false).map(peer -> new Pair(ours, peer)));
  }

  private Optional<Result> find(String name, boolean isOurs) {
    return results.stream()
        .filter(it -> it.name().equals(name) && it.contender().equals("NATIVE") == isOurs)
        .findFirst();
  }

  private static String markdown(Map<String, Table> sections) {
    return sections.entrySet().stream()
        .map(it -> it.getKey() + "\n\n" + it.getValue() + "\n")
        .collect(Collectors.joining());
  }

  private static Table table(String peer) {
    return new Table(
        "Work", "Ours", peer, "Our speed", "In three runs", "Heap (ours, its)", "Target");
  }

  private static void add(Table table, String work, Pair pair, String target) {
    table.add(
        work,
        Units.time(pair.nanosOf(pair.ours())),
        Units.time(pair.nanosOf(pair.peer())),
        Units.number(pair.speed()) + "×",
        pair.spread(),
        Units.size(pair.bytesOf(pair.ours())) + ", " + Units.size(pair.bytesOf(pair.peer())),
        verdict(target, least -> pair.speed() >= least));
  }

  private static String verdict(String target, DoublePredicate isMet) {
    return target.isEmpty() || isMet.test(Double.parseDouble(target))
        ? target
        : target + ", **missed**";
  }
}
