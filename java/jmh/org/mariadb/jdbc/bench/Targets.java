package org.mariadb.jdbc.bench;

import static org.mariadb.jdbc.bench.Contender.MARIADB;
import static org.mariadb.jdbc.bench.Target.costing;
import static org.mariadb.jdbc.bench.Target.faster;
import static org.mariadb.jdbc.bench.Units.KIB;
import static org.mariadb.jdbc.bench.Units.MIB;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The project's speed targets. */
final class Targets {
  private final List<Target> list = new ArrayList<>();
  private final boolean full;

  private Targets(boolean full) {
    this.full = full;
  }

  /** The headline set, or with {@code full} also the other sizes and peers of each target. */
  static List<Target> list(boolean full) {
    Targets targets = new Targets(full);
    targets.search();
    targets.growth();
    targets.bulk();
    targets.smallCalls();
    targets.threads();
    targets.database();
    return targets.list;
  }

  private void search() {
    Case random = Case.search("position", MIB, Data.RANDOM);
    headline(faster("Search 1 MiB of random bytes", random, MARIADB, 40));
    headline(faster("Search 1 MiB of text", random.with("data", Data.TEXT), MARIADB, 40));
    // MySQL's Blob cannot search, and SerialBlob finds matches that are none.
    for (Contender peer : List.of(MARIADB, Contender.MARIADB_4, Contender.DERBY)) {
      more(faster("Search 1 KiB of text", Case.search("position", KIB, Data.TEXT), peer, 1));
    }
    for (Data data : List.of(Data.REPEATED, Data.PERIODIC)) {
      Case worst = Case.search("position", MIB, data).with("pattern", 256);
      String work = "Search " + data.label + ", 16 times the ";
      more(costing(work + "data", worst.with("size", 16 * MIB), "1 MiB", worst, 32));
      // Both long, since shorter patterns take a faster algorithm, which would hide the trend.
      more(costing(work + "pattern", worst.with("pattern", 4 * KIB), "256 B", worst, 2));
    }
    Case large = random.with("size", 16 * MIB);
    headline(
        faster("Search 16 MiB, spilled", large.onDisk(), MARIADB.label, large.by(MARIADB), 10));
  }

  private void growth() {
    headline(
        faster("Append 4 MiB by `setBytes`", Case.append("bySetBytes", 4 * MIB), MARIADB, 500));
    headline(faster("Append 4 MiB by stream", Case.append("byStream", 4 * MIB), MARIADB, 500));
    Case large = Case.append("byStream", 64 * MIB);
    headline(
        faster(
            "Append 64 MiB and free",
            large,
            "ByteArrayOutputStream",
            large.as("byteArrayOutputStream"),
            1.5));
  }

  private void bulk() {
    for (int size : new int[] {64 * KIB, MIB, 64 * MIB}) {
      Consumer<Target> add = size == MIB ? this::headline : this::more;
      Case create = Case.access("createAndFree", size);
      add.accept(faster("`getBytes`, " + Units.size(size), create.as("getBytes"), MARIADB, 0.9));
      add.accept(faster("Overwrite " + Units.size(size), create.as("overwrite"), MARIADB, 0.9));
      add.accept(
          faster(
              "Create and free " + Units.size(size),
              create,
              "`byte[].clone()`",
              create.as("cloneArray"),
              1));
    }
    headline(faster("Read 1 MiB in 4 KiB pieces", Case.access("readPieces", MIB), MARIADB, 0.6));
    headline(faster("Read 1 MiB byte by byte", Case.access("readByteByByte", MIB), MARIADB, 1));
    headline(faster("`equals`, 1 MiB", Case.access("compare", MIB), MARIADB, 10));
    more(faster("`equals`, 1 MiB", Case.access("compare", MIB), Contender.MARIADB_4, 10));
    headline(faster("`hashCode`, 1 MiB", Case.access("hash", MIB), MARIADB, 10));
  }

  private void smallCalls() {
    String floor = "an empty JNI call";
    Case empty = Case.access("emptyJniCall", 16);
    headline(costing("`length()`", empty.as("length"), floor, empty, 2.5));
    headline(costing("`getBytes`, 16 B", empty.as("getBytes"), floor, empty, 5));
    headline(costing("`setBytes`, 16 B", empty.as("overwrite"), floor, empty, 5));
    headline(costing("`write(int)`", Case.append("writeInt", 16), floor, empty, 5));
    more(costing("`write(int)` on a stream", Case.append("writeIntToStream", 16), floor, empty, 5));
  }

  private void threads() {
    Case search = Case.search("position", MIB, Data.RANDOM);
    headline(scaling("search one blob", search));
    more(scaling("search a blob each", search.as("positionInOwnBlob")));
    headline(scaling("`setBytes` 16 B in a blob each", Case.access("overwrite", 16)));
    more(scaling("`getBytes` 16 B from a blob each", Case.access("getBytes", 16)));
  }

  private void database() {
    String bare = "the bare driver";
    headline(
        costing(
            "A million rows without blobs",
            Case.jdbc("millionRows", true),
            bare,
            Case.jdbc("millionRows", false),
            1.05));
    headline(
        faster(
            "Select 4 MiB, find all matches, free",
            Case.jdbc("selectAndSearch", true),
            bare,
            Case.jdbc("selectAndSearch", false),
            2));
  }

  private static Target scaling(String work, Case alone) {
    return faster("Two threads: " + work, alone.onTwoThreads(), "one thread", alone, 1.7);
  }

  private void headline(Target target) {
    list.add(target);
  }

  private void more(Target target) {
    if (full) {
      list.add(target);
    }
  }
}
