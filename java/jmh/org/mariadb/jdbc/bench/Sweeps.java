package org.mariadb.jdbc.bench;

import static org.mariadb.jdbc.bench.Contender.DERBY;
import static org.mariadb.jdbc.bench.Contender.MARIADB;
import static org.mariadb.jdbc.bench.Contender.MYSQL;
import static org.mariadb.jdbc.bench.Contender.NATIVE;
import static org.mariadb.jdbc.bench.Contender.SERIAL;
import static org.mariadb.jdbc.bench.Units.KIB;
import static org.mariadb.jdbc.bench.Units.MIB;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The tables that show each kind of work over sizes, peers and data, wins and losses alike. */
final class Sweeps {
  private static final String SEARCH = "Search text for 16 bytes at its end";
  private static final String APPEND = "Append by `setBytes`, 8 KiB at a time";
  private static final String GET_BYTES = "`getBytes` of the whole blob";
  private static final String OVERWRITE = "Overwrite the whole blob";
  private static final String CREATE = "Create from an array, and free";
  private static final String READ = "Read a stream in 4 KiB pieces";

  private static final int[] SIZES = {16, KIB, 64 * KIB, MIB, 64 * MIB};

  private final Measurements measurements;
  private final StringBuilder markdown = new StringBuilder();

  private Sweeps(Measurements measurements) {
    this.measurements = measurements;
  }

  static String measure(Measurements measurements) {
    Sweeps sweeps = new Sweeps(measurements);
    Case search = Case.search("position", 0, Data.TEXT);
    Case append = Case.append("bySetBytes", 0);
    Case read = Case.access("getBytes", 0);
    Map<String, String> clone = Map.of("cloneArray", "`byte[].clone()`");
    sweeps.bySize(
        SEARCH, search, Map.of("indexOf", "`String.indexOf`"), 16, 128, KIB, 64 * KIB, MIB);
    sweeps.searchByData();
    sweeps.bySize(APPEND, append, Map.of(), 16, 8 * KIB, 64 * KIB, 4 * MIB);
    sweeps.bySize(GET_BYTES, read, Map.of(), SIZES);
    sweeps.bySize(OVERWRITE, read.as("overwrite"), Map.of(), SIZES);
    sweeps.bySize(CREATE, read.as("createAndFree"), clone, SIZES);
    sweeps.bySize(READ, read.as("readPieces"), Map.of(), 16, 64 * KIB, MIB);

    Table peers = new Table("Work", NATIVE.label, MYSQL.label, DERBY.label, SERIAL.label);
    peers.add(sweeps.byPeer(SEARCH, search));
    peers.add(sweeps.byPeer(APPEND, append));
    peers.add(sweeps.byPeer(GET_BYTES, read));
    peers.add(sweeps.byPeer(OVERWRITE, read.as("overwrite")));
    peers.add(sweeps.byPeer(CREATE, read.as("createAndFree")));
    peers.add(sweeps.byPeer(READ, read.as("readPieces")));
    sweeps.section("Other blobs, at 64 KiB", peers);
    return sweeps.markdown.toString();
  }

  /** {@code yardsticks} are other methods of the benchmark, with their labels. */
  private void bySize(String title, Case work, Map<String, String> yardsticks, int... sizes) {
    List<String> columns = new ArrayList<>(List.of("Size", NATIVE.label, MARIADB.label));
    columns.addAll(yardsticks.values());
    Table table = new Table(columns.toArray(String[]::new));
    for (int size : sizes) {
      Case sized = work.with("size", size);
      List<String> row =
          new ArrayList<>(List.of(Units.size(size), cell(sized), cell(sized.by(MARIADB))));
      yardsticks.keySet().forEach(method -> row.add(cell(sized.as(method))));
      table.add(row.toArray(String[]::new));
    }
    section(title, table);
  }

  private String[] byPeer(String title, Case work) {
    Case sized = work.with("size", 64 * KIB);
    return new String[] {
      title, cell(sized), cell(sized.by(MYSQL)), cell(sized.by(DERBY)), cell(sized.by(SERIAL))
    };
  }

  private void searchByData() {
    Table table = new Table("Data", "Pattern", "Found", NATIVE.label, MARIADB.label);
    for (Data data : Data.values()) {
      for (int length : data.isWorstCase() ? new int[] {16, 256} : new int[] {4, 16, 256}) {
        searchRow(table, data, length, SearchBench.Found.LATE);
      }
    }
    searchRow(table, Data.TEXT, 1, SearchBench.Found.LATE);
    searchRow(table, Data.TEXT, 16, SearchBench.Found.EARLY);
    section("Search 1 MiB, by data and pattern", table);
  }

  private void searchRow(Table table, Data data, int length, SearchBench.Found found) {
    Case search = Case.search("position", MIB, data).with("pattern", length).with("found", found);
    table.add(
        data.label,
        Units.size(length),
        found.name().toLowerCase(Locale.ROOT),
        cell(search),
        cell(search.by(MARIADB)));
  }

  private String cell(Case it) {
    return measurements.of(it).map(Sweeps::describe).orElse("fails");
  }

  private static String describe(Measurements.Result result) {
    // Below a byte per call, or a few per millisecond, it is the harness that allocates.
    boolean allocates = result.allocated() >= Math.max(1, result.nanos() / 100_000);
    return result.time() + (allocates ? " (" + Units.size(result.allocated()) + ")" : "");
  }

  private void section(String title, Table table) {
    markdown.append("## ").append(title).append("\n\n").append(table).append('\n');
  }
}
