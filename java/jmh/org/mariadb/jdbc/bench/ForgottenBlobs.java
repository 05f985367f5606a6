package org.mariadb.jdbc.bench;

import static org.mariadb.jdbc.bench.Units.MIB;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.mariadb.jdbc.MariaDbBlob;
import org.mariadb.jdbc.NativeBlob;

/** What the collector does while a program with a large live heap makes blobs and never frees. */
public final class ForgottenBlobs {
  static final String WORK = "Forgotten blobs beside a large live heap";

  private static final int LIVE_ENTRIES = 8_000_000;
  private static final int BLOBS = 5_000;
  private static final long MILLIS_APART = 3;

  private static long mostOnDisk;

  private final Optional<Pauses> theirs;
  private final Optional<Pauses> ours;

  ForgottenBlobs() throws IOException, InterruptedException {
    theirs = Pauses.of(ForgottenBlobs.class, Contender.MARIADB);
    ours = Pauses.of(ForgottenBlobs.class, Contender.NATIVE);
  }

  Table table() {
    Table table = Pauses.table("Most on disk", "Time to make one");
    theirs.ifPresent(it -> table.add(it.row(Contender.MARIADB.label, BLOBS)));
    ours.ifPresent(it -> table.add(it.row(Contender.NATIVE.label, BLOBS)));
    return table;
  }

  void addTargets(Table targets) {
    targets.add(target("paused in all", Pauses::totalNanos, 1.0 / 3));
    targets.add(target("longest pause", Pauses::longestNanos, 1));
  }

  private String[] target(String what, ToLongFunction<Pauses> nanos, double bound) {
    String work = WORK + ": " + what;
    if (ours.isEmpty() || theirs.isEmpty()) {
      return Target.failedRow(work, Contender.MARIADB.label);
    }
    double our = (double) nanos.applyAsLong(ours.get());
    double their = (double) nanos.applyAsLong(theirs.get());
    return new String[] {
      work,
      Units.time(our),
      Contender.MARIADB.label,
      Units.time(their),
      Units.number(our / Math.max(their, 1)) + "× the time",
      "≤ " + Units.number(bound),
      Target.verdict(our <= bound * their),
      ""
    };
  }

  /** Runs with the contender that is named. */
  public static void main(String[] arguments) throws Exception {
    boolean isNative = Contender.valueOf(arguments[0]) == Contender.NATIVE;
    Map<Integer, String> live = new HashMap<>();
    for (int i = 0; i < LIVE_ENTRIES; i++) {
      live.put(i, Integer.toString(i));
    }
    byte[] bytes = Data.RANDOM.bytes(4 * MIB);
    Pauses.print(() -> makeAndForget(bytes, isNative), () -> mostOnDisk);
    Check.equal(live.size(), LIVE_ENTRIES);
  }

  private static long makeAndForget(byte[] bytes, boolean isNative)
      throws SQLException, IOException, InterruptedException {
    long nanos = 0;
    for (int i = 0; i < BLOBS; i++) {
      long start = System.nanoTime();
      InputStream in = new ByteArrayInputStream(bytes);
      Blob blob = isNative ? NativeBlob.fromStream(in) : new MariaDbBlob(in.readAllBytes());
      nanos += System.nanoTime() - start;
      Check.equal(blob.getBytes(bytes.length, 1)[0], bytes[bytes.length - 1]);
      if (isNative) {
        mostOnDisk = Math.max(mostOnDisk, NativeBlob.stats().getDiskBytes());
      }
      Thread.sleep(MILLIS_APART);
    }
    return nanos;
  }
}
