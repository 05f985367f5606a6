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
    DatabaseTargets.list().forEach(targets::headline);
    ClobTargets.list().forEach(targets::more);
    return targets.list;
  }

  private void search() {
    for (Data data : List.of(Data.RANDOM, Data.TEXT, Data.BINARY)) {
      for (int length : new int[] {4, 16, 256}) {
        Consumer<Target> add = length == 16 && data != Data.BINARY ? this::headline : this::more;
        Case search = Case.search("position", MIB, data).with("pattern", length);
        String work = "Search 1 MiB of " + data.label + " for " + Units.size(length);
        add.accept(faster(work, search, MARIADB, 60));
        add.accept(costing(work, search, "a search for 1 B", search.with("pattern", 1), 1.5));
      }
    }
    // MySQL's Blob cannot search, and SerialBlob finds matches that are none.
    for (Contender peer : List.of(MARIADB, Contender.MARIADB_4, Contender.DERBY)) {
      more(faster("Search 1 KiB of text", Case.search("position", KIB, Data.TEXT), peer, 1));
    }
    for (Data data : List.of(Data.REPEATED, Data.PERIODIC)) {
      Case worst = Case.search("position", MIB, data).with("pattern", 256);
      for (int length : new int[] {16, 256}) {
        Case search = worst.with("pattern", length);
        String work = "Search 1 MiB of " + data.label + " for " + Units.size(length);
        more(costing(work, search, "text", search.with("data", Data.TEXT), 10));
      }
      String work = "Search " + data.label + ", 16 times the ";
      more(costing(work + "data", worst.with("size", 16 * MIB), "1 MiB", worst, 32));
      more(costing(work + "pattern", worst.with("pattern", 4 * KIB), "256 B", worst, 2));
    }
    Case large = Case.search("position", 16 * MIB, Data.RANDOM);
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
    headline(faster("Read 1 MiB in 4 KiB pieces", Case.access("readPieces", MIB), MARIADB, 0.75));
    Case channel = Case.access("readChannel", 64 * MIB);
    more(
        faster(
            "Read 64 MiB by channel",
            channel,
            "a copy between direct buffers",
            channel.as("copyDirectBuffer"),
            0.8));
    headline(faster("Read 1 MiB byte by byte", Case.access("readByteByByte", MIB), MARIADB, 1));
    headline(faster("`equals`, 1 MiB", Case.access("compare", MIB), MARIADB, 10));
    headline(faster("`hashCode`, 1 MiB", Case.access("hash", MIB), MARIADB, 10));
  }

  private void smallCalls() {
    String floor = "an empty JNI call";
    Case empty = Case.access("emptyJniCall", 16);
    headline(costing("`length()`", empty.as("length"), floor, empty, 2.5));
    headline(costing("`getBytes`, 16 B", empty.as("getBytes"), floor, empty, 3.5));
    headline(costing("`setBytes`, 16 B", empty.as("overwrite"), floor, empty, 3.5));
    headline(
        costing("Search a blob of 16 B", Case.search("position", 16, Data.TEXT), floor, empty, 5));
    headline(costing("Create and free 1 KiB", Case.access("createAndFree", KIB), floor, empty, 18));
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
