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

/** The tables that show each kind of work over sizes, peers and data, wins and losses alike. */
final class Sweeps {
  private static final List<Contender> ALL = List.of(NATIVE, MARIADB, MYSQL, DERBY, SERIAL);
  private static final int[] SIZES = {16, KIB, 64 * KIB, MIB, 64 * MIB};

  private final Measurements measurements;
  private final StringBuilder markdown = new StringBuilder();

  private Sweeps(Measurements measurements) {
    this.measurements = measurements;
  }

  static String measure(Measurements measurements) {
    Sweeps sweeps = new Sweeps(measurements);
    Case access = Case.access("getBytes", 0);
    sweeps.bySize(
        "Search text for 16 bytes at its end",
        Case.search("position", 0, Data.TEXT),
        ALL,
        "indexOf",
        "`String.indexOf`",
        16,
        128,
        KIB,
        64 * KIB,
        MIB,
        64 * MIB);
    sweeps.searchByData();
    // SerialBlob cannot grow, and the others would take minutes for 64 MiB.
    sweeps.bySize(
        "Append by `setBytes`, 8 KiB at a time",
        Case.append("bySetBytes", 0),
        List.of(NATIVE, MARIADB, DERBY),
        "byteArrayOutputStream",
        "ByteArrayOutputStream",
        16,
        8 * KIB,
        64 * KIB,
        4 * MIB);
    sweeps.bySize(
        "`getBytes` of the whole blob", access, ALL, "cloneArray", "`byte[].clone()`", SIZES);
    sweeps.bySize(
        "Overwrite the whole blob",
        access.as("overwrite"),
        ALL,
        "arraycopy",
        "`System.arraycopy`",
        SIZES);
    sweeps.bySize(
        "Create from an array, and free",
        access.as("createAndFree"),
        ALL,
        "cloneArray",
        "`byte[].clone()`",
        SIZES);
    sweeps.bySize(
        "Read a stream in 4 KiB pieces",
        access.as("readPieces"),
        ALL,
        "arraycopy",
        "`System.arraycopy`",
        16,
        64 * KIB,
        MIB);
    sweeps.database();
    return sweeps.markdown.toString();
  }

  private void bySize(
      String title,
      Case work,
      List<Contender> contenders,
      String limit,
      String limitLabel,
      int... sizes) {
    List<String> columns = new ArrayList<>(List.of("Size"));
    contenders.forEach(contender -> columns.add(contender.label));
    columns.add(limitLabel);
    Table table = new Table(columns.toArray(String[]::new));
    for (int size : sizes) {
      Case sized = work.with("size", size);
      List<String> row = new ArrayList<>(List.of(Units.size(size)));
      contenders.forEach(contender -> row.add(cell(sized.by(contender))));
      row.add(cell(sized.as(limit)));
      table.add(row.toArray(String[]::new));
    }
    section(title, table);
  }

  private void searchByData() {
    Table table =
        new Table("Data", "Pattern", "Found", NATIVE.label, MARIADB.label, "`String.indexOf`");
    for (Data data : Data.values()) {
      for (int length : data.isWorstCase() ? new int[] {16, 256} : new int[] {1, 4, 16, 256}) {
        searchRow(table, data, length, SearchBench.Found.LATE);
      }
    }
    searchRow(table, Data.TEXT, 16, SearchBench.Found.EARLY);
    searchRow(table, Data.TEXT, 16, SearchBench.Found.NEVER);
    section("Search 1 MiB, by data and pattern", table);
  }

  private void searchRow(Table table, Data data, int length, SearchBench.Found found) {
    Case search = Case.search("position", MIB, data).with("pattern", length).with("found", found);
    table.add(
        data.label,
        Units.size(length),
        found.name().toLowerCase(Locale.ROOT),
        cell(search),
        cell(search.by(MARIADB)),
        cell(search.as("indexOf")));
  }

  private void database() {
    Table table = new Table("Select only", "With search, bare driver", "With search, wrapped");
    table.add(
        cell(Case.jdbc("selectOnly", false)),
        cell(Case.jdbc("selectAndSearch", false)),
        cell(Case.jdbc("selectAndSearch", true)));
    section("Select 4 MiB from MariaDB", table);
  }

  private String cell(Case it) {
    try {
      Measurements.Result result = measurements.of(it);
      // Below a byte per call, or a few per millisecond, it is the harness that allocates.
      boolean allocates = result.allocated() >= Math.max(1, result.nanos() / 100_000);
      return result.time() + (allocates ? " (" + Units.size(result.allocated()) + ")" : "");
    } catch (IllegalStateException e) {
      if (!it.parameters().containsKey("contender")) {
        throw e;
      }
      return "fails";
    }
  }

  private void section(String title, Table table) {
    markdown.append("### ").append(title).append("\n\n").append(table).append('\n');
  }
}
