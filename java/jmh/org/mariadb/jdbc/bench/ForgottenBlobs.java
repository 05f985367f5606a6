package org.mariadb.jdbc.bench;

import static org.mariadb.jdbc.bench.Units.MIB;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.mariadb.jdbc.MariaDbBlob;
import org.mariadb.jdbc.NativeBlob;

/** What the collector does while a program with a large live heap makes blobs and never frees. */
public final class ForgottenBlobs {

  private static final int LIVE_ENTRIES = 8_000_000;
  private static final int BLOBS = 5_000;
  private static final long MILLIS_APART = 3;

  /** One slow spell of the machine would decide the longest pause of a single run. */
  private static final int RUNS = 3;

  private static long mostOnDisk;

  private enum Variant {
    HEAP("MariaDbBlob, from a stream"),
    NATIVE("NativeBlob, from a stream"),
    BARE("Selected by the bare driver"),
    WRAPPED("Selected through the wrapper"),
    DIRECT("Selected with `nativeblob.load=direct`");

    final String label;

    Variant(String label) {
      this.label = label;
    }
  }

  private final Map<Variant, List<Pauses>> runs = new EnumMap<>(Variant.class);

  ForgottenBlobs() throws IOException, InterruptedException {
    for (int run = 0; run < RUNS; run++) {
      for (Variant variant : Variant.values()) {
        List<Pauses> done = runs.computeIfAbsent(variant, key -> new ArrayList<>());
        Pauses.of(ForgottenBlobs.class, variant).ifPresent(done::add);
      }
    }
  }

  Table table() {
    Table table = Pauses.table("Most on disk", "Time to get one");
    for (Variant variant : Variant.values()) {
      result(variant).ifPresent(it -> table.add(it.row(variant.label, BLOBS)));
    }
    return table;
  }

  /** Says how the pauses compare with their target. */
  String verdict() {
    Pauses ours = result(Variant.NATIVE).orElseThrow();
    Pauses theirs = result(Variant.HEAP).orElseThrow();
    return "NativeBlob is paused for %s of MariaDbBlob's time in all. The target is a third at most."
        .formatted(Units.number((double) ours.totalNanos() / theirs.totalNanos()));
  }

  /** None if any run has failed. */
  private Optional<Pauses> result(Variant variant) {
    return Optional.ofNullable(runs.get(variant))
        .filter(done -> done.size() == RUNS)
        .map(Pauses::median);
  }

  /** Runs the variant that is named. */
  public static void main(String[] arguments) throws Exception {
    Variant variant = Variant.valueOf(arguments[0]);
    Map<Integer, String> live = new HashMap<>();
    for (int i = 0; i < LIVE_ENTRIES; i++) {
      live.put(i, Integer.toString(i));
    }
    byte[] bytes = Data.RANDOM.bytes(4 * MIB);
    if (variant == Variant.HEAP || variant == Variant.NATIVE) {
      measure(() -> fromStream(new ByteArrayInputStream(bytes), variant), bytes, MILLIS_APART);
    } else {
      String url =
          Client.urlFor(List.of(variant.name().toLowerCase(Locale.ROOT)), variant != Variant.BARE);
      try (Connection connection = DriverManager.getConnection(url);
          PreparedStatement store =
              connection.prepareStatement(
                  "CREATE OR REPLACE TABLE document (content LONGBLOB) SELECT ? AS content")) {
        store.setBytes(1, bytes);
        store.execute();
        measure(() -> select(connection), bytes, 0);
      }
    }
    Check.equal(live.size(), LIVE_ENTRIES);
  }

  private static Blob fromStream(InputStream in, Variant variant) throws SQLException, IOException {
    return variant == Variant.HEAP ? new MariaDbBlob(in.readAllBytes()) : NativeBlob.fromStream(in);
  }

  private static Blob select(Connection connection) throws SQLException {
    try (Statement select = connection.createStatement();
        ResultSet row = select.executeQuery("SELECT content FROM document")) {
      row.next();
      return row.getBlob(1);
    }
  }

  private static void measure(Callable<Blob> source, byte[] bytes, long millisApart)
      throws Exception {
    Pauses.print(() -> getAndForget(source, bytes, millisApart), () -> mostOnDisk);
  }

  private static long getAndForget(Callable<Blob> source, byte[] bytes, long millisApart)
      throws Exception {
    long nanos = 0;
    for (int i = 0; i < BLOBS; i++) {
      long start = System.nanoTime();
      Blob blob = source.call();
      nanos += System.nanoTime() - start;
      Check.equal(blob.getBytes(bytes.length, 1)[0], bytes[bytes.length - 1]);
      if (blob instanceof NativeBlob) {
        mostOnDisk = Math.max(mostOnDisk, NativeBlob.stats().getDiskBytes());
      }
      Thread.sleep(millisApart);
    }
    return nanos;
  }
}
