package org.mariadb.jdbc.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sets JMH's results side by side: the rows of {@code targets.txt}, and then all else that has a
 * peer.
 */
final class Report {
  /** A line of {@code targets.txt}, which explains the fields. */
  record Row(String marks, String work, String name, String yardstick, String target) {
    static List<Row> readAll() throws IOException {
      try (InputStream in =
          Objects.requireNonNull(Report.class.getResourceAsStream("/targets.txt"))) {
        return new String(in.readAllBytes(), UTF_8)
            .lines()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .map(line -> line.split("\\s*\\|\\s*", -1))
            .map(it -> new Row(it[0].strip(), it[1], it[2], it[3], it[4]))
            .toList();
      }
    }
  }

  private final List<Result> results;
  private final List<Row> rows = Row.readAll();

  Report(List<Result> results) throws IOException {
    this.results = results;
  }

  /** Those rows that decide whether the library pays, or else the others. */
  Table named(boolean decisive) {
    Table table = table("Target");
    for (Row row : rows.stream().filter(it -> it.marks.contains("!") == decisive).toList()) {
      find(row.name, true)
          .forEach(ours -> peerOf(row).ifPresent(peer -> add(table, row.work, ours, peer, row)));
    }
    return table;
  }

  Table rest() {
    Table table = table();
    for (Result peer : results) {
      if (!peer.contender().equals("NATIVE")
          && !peer.name().contains("newString")
          && rows.stream()
              .noneMatch(row -> peerOf(row).equals(Optional.of(peer)) && row.yardstick.isEmpty())) {
        find(peer.name(), true)
            .forEach(ours -> add(table, "`" + peer.name() + "`", ours, peer, null));
      }
    }
    return table;
  }

  List<Chart.Bar> bars() {
    return rows.stream()
        .filter(row -> row.marks.contains("*"))
        .flatMap(
            row ->
                find(row.name, true)
                    .map(
                        ours ->
                            new Chart.Bar(
                                row.work.replace("`", ""),
                                ours.speedOver(peerOf(row).orElseThrow()))))
        .toList();
  }

  private Optional<Result> peerOf(Row row) {
    return (row.yardstick.isEmpty() ? find(row.name, false) : find(row.yardstick, true))
        .findFirst();
  }

  private Stream<Result> find(String name, boolean isOurs) {
    return results.stream()
        .filter(it -> it.name().equals(name) && it.contender().equals("NATIVE") == isOurs)
        .limit(1);
  }

  private static Table table(String... more) {
    return new Table(
        Stream.concat(
                Stream.of("Work", "Ours", "Against", "Its time", "Our speed", "Heap (ours, its)"),
                Stream.of(more))
            .toArray(String[]::new));
  }

  private static void add(Table table, String work, Result ours, Result peer, @Nullable Row row) {
    double speed = ours.speedOver(peer);
    String against =
        switch (peer.contender()) {
          case "NATIVE" -> "`" + peer.name() + "`";
          case "BARE" -> "the bare driver";
          default ->
              peer.name().startsWith("Clob")
                  ? "MariaDbClob"
                  : Contender.valueOf(peer.contender()).label;
        };
    List<String> cells =
        new ArrayList<>(
            List.of(
                work,
                ours.time(),
                against,
                peer.time(),
                Units.number(speed) + "×",
                ours.heap() + ", " + peer.heap()));
    if (row != null) {
      cells.add(
          row.target.isEmpty() || speed >= Double.parseDouble(row.target)
              ? row.target
              : row.target + ", **missed**");
    }
    table.add(cells.toArray(String[]::new));
  }
}
