package org.mariadb.jdbc.bench;

import java.util.ArrayList;
import java.util.List;

/** NativeClob's speed beside MariaDbClob's, on 4 Mi characters. */
final class ClobTargets {
  /** For work that has no target of its own: a row shows as not met wherever we are slower. */
  private static final double PARITY = 1;

  private ClobTargets() {}

  static List<Target> list() {
    List<Target> list = new ArrayList<>();
    for (ClobBench.Text text : ClobBench.Text.values()) {
      list.add(row("`position`", "position", text, 10));
      list.add(row("`length`", "length", text, 100));
      list.add(row("`getSubString` of 16 near the end", "shortSubString", text, 100));
      list.add(row("Append in 8 KiB pieces", "append", text, 100));
      list.add(row("Read all by `getCharacterStream`", "readByReader", text, 0.8));
      list.add(row("Read all by `getSubString`", "readAsString", text, 0.8));
      list.add(row("Read all by `getAsciiStream`", "readAsUtf8", text, PARITY));
      list.add(row("Create from UTF-8 and free", "createAndFree", text, PARITY));
      list.add(row("Overwrite all", "overwriteAll", text, PARITY));
      list.add(row("Overwrite 16 at the start", "overwriteStart", text, PARITY));
      list.add(row("Overwrite 16 in the middle", "overwriteMiddle", text, PARITY));
    }
    return list;
  }

  private static Target row(String work, String method, ClobBench.Text text, double times) {
    Case ours = Case.of(ClobBench.class, method).with("text", text);
    String title = "Clob, 4 MiB of " + text.label + ": " + work;
    return Target.faster(title, ours, "MariaDbClob", ours.with("ours", false), times);
  }
}
