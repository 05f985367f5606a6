package org.mariadb.jdbc.bench;

import static org.mariadb.jdbc.bench.Target.costing;
import static org.mariadb.jdbc.bench.Target.faster;

import java.util.List;

/** What the wrapper and direct loading cost and gain, beside the bare driver. */
final class DatabaseTargets {
  private static final String BARE = "the bare driver";
  private static final String SEARCH = "select 4 MiB, find all matches, free";

  private DatabaseTargets() {}

  static List<Target> list() {
    return List.of(
        faster(
            "Direct: select 4 MiB and stream it",
            direct("selectAndStream"),
            BARE,
            bare("selectAndStream"),
            1),
        faster("Direct: " + SEARCH, direct("selectAndSearch"), BARE, bare("selectAndSearch"), 2.5),
        costing(
            "Direct: a million rows without blobs",
            direct("millionRows"),
            BARE,
            bare("millionRows"),
            1.05),
        costing("Direct: a one-row select", direct("oneRow"), BARE, bare("oneRow"), 1.05),
        faster("Wrapped: " + SEARCH, wrapped("selectAndSearch"), BARE, bare("selectAndSearch"), 2),
        costing(
            "Wrapped: a million rows without blobs",
            wrapped("millionRows"),
            BARE,
            bare("millionRows"),
            1.05));
  }

  private static Case bare(String method) {
    return Case.jdbc(method, false);
  }

  private static Case wrapped(String method) {
    return Case.jdbc(method, true);
  }

  private static Case direct(String method) {
    return wrapped(method).with("direct", true);
  }
}
