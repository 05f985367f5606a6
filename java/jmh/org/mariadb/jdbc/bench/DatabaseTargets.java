package org.mariadb.jdbc.bench;

import java.util.List;
import org.mariadb.jdbc.bench.Client.Query;

/** What the wrapper and direct loading cost and gain, beside the bare driver. */
final class DatabaseTargets {
  private static final String BARE = "the bare driver";
  private static final String SEARCH = "select 4 MiB, find all matches, free";
  private static final String ROWS = "a million rows without blobs";

  private DatabaseTargets() {}

  static List<Target> list() {
    return List.of(
        faster("Direct: select 4 MiB and stream it", direct(Query.STREAM), 1),
        faster(
            "Direct: select 256 values of 16 KiB and stream them",
            direct(Query.STREAM_SMALL_VALUES),
            1),
        faster("Direct: " + SEARCH, direct(Query.SEARCH), 2.5),
        costing("Direct: " + ROWS, direct(Query.MILLION_ROWS), 1.05),
        costing("Direct: a one-row select", direct(Query.ONE_ROW), 1.05),
        faster("Wrapped: " + SEARCH, Case.jdbc(Route.WRAPPED, Query.SEARCH), 2),
        costing("Wrapped: " + ROWS, Case.jdbc(Route.WRAPPED, Query.MILLION_ROWS), 1.05));
  }

  private static Case direct(Query query) {
    return Case.jdbc(Route.DIRECT, query);
  }

  private static Target faster(String work, Case ours, double times) {
    return Target.faster(work, ours, BARE, ours.bareSide(), times);
  }

  private static Target costing(String work, Case ours, double times) {
    return Target.costing(work, ours, BARE, ours.bareSide(), times);
  }
}
