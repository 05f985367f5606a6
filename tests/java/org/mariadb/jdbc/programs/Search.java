package org.mariadb.jdbc.programs;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.Route;

/** Tries generated programs, and shrinks each that fails to a few lines. */
final class Search implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(NativeBlob.class.getName());

  final Tally tally = new Tally();
  private final Contender contender;
  private final Connection admin = Route.MARIADB_TEXT.bare("");

  Search(Contender contender) throws SQLException {
    this.contender = contender;
    LOG.setLevel(Level.FINE);
    LOG.setFilter(this::countUploads);
  }

  /** Takes how many seconds to search for, and the first seed. It goes on after a finding. */
  public static void main(String[] arguments) throws IOException, SQLException {
    long end = System.nanoTime() + Long.parseLong(arguments[0]) * 1_000_000_000;
    List<Route> routes = Route.all().toList();
    int findings = 0;
    try (Search search = new Search(Contender.DIRECT)) {
      for (long seed = Long.parseLong(arguments[1]); System.nanoTime() - end < 0; seed++) {
        Optional<String> finding =
            search.attempt(routes.get(Math.floorMod(seed, routes.size())), seed);
        finding.ifPresent(System.out::println);
        findings += finding.isPresent() ? 1 : 0;
      }
      System.out.println(findings + " findings in " + search.tally);
    }
    System.exit(findings == 0 ? 0 : 1);
  }

  /** Returns the seed's program, shrunk, if it fails. */
  Optional<String> attempt(Route route, long seed) throws IOException, SQLException {
    Program program = Generator.program(route, seed);
    String mismatch = mismatchOf(program, tally);
    if (mismatch == null) {
      return Optional.empty();
    }
    for (int run : new int[] {16, 4, 1, 1}) {
      for (int end = program.steps().size(); end > 0; end -= run) {
        List<Step> fewer = new ArrayList<>(program.steps());
        fewer.subList(Math.max(end - run, 0), end).clear();
        program = shrunk(program, new Program(program.setup(), fewer));
      }
    }
    for (String option : program.setup().options()) {
      List<String> fewer = new ArrayList<>(program.setup().options());
      fewer.remove(option);
      program = shrunk(program, new Program(program.setup().withOptions(fewer), program.steps()));
    }
    mismatch =
        Objects.requireNonNullElse(mismatchOf(program, new Tally()), "(only once) " + mismatch);
    return Optional.of("Seed " + seed + ": " + program + "\ndiffers at " + mismatch + "\n");
  }

  @Override
  public void close() throws SQLException {
    LOG.setLevel(null);
    LOG.setFilter(null);
    admin.close();
  }

  private boolean countUploads(LogRecord entry) {
    if (entry.getMessage().startsWith("Parameters sent from native storage")) {
      tally.uploadedValues += (Integer) entry.getParameters()[0];
    }
    return entry.getLevel().intValue() > Level.FINE.intValue();
  }

  private Program shrunk(Program failing, Program smaller) throws IOException, SQLException {
    return mismatchOf(smaller, new Tally()) == null ? failing : smaller;
  }

  private String mismatchOf(Program program, Tally counts) throws IOException, SQLException {
    try {
      Trial.run(program, contender, admin, counts);
      return null;
    } catch (Trial.Mismatch e) {
      return e.getMessage();
    }
  }
}
