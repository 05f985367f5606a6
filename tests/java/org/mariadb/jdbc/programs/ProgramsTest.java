package org.mariadb.jdbc.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mariadb.jdbc.testing.Route;

/**
 * The same programs on every run. {@code ./dev programs} tries new ones for as long as you like.
 */
@Tag("direct")
class ProgramsTest {
  private static final int PROGRAMS = 60;

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void eachDoesWhatItDoesOnTheBareDriver(Route route) throws Exception {
    try (Search search = new Search(Contender.DIRECT)) {
      for (int seed = 0; seed < PROGRAMS; seed++) {
        search.attempt(route, 100L * route.name().hashCode() + seed).ifPresent(Assertions::fail);
      }
      Tally tally = search.tally;
      tally.requireWork(PROGRAMS);
      assertTrue(
          tally.uploadedValues > PROGRAMS && tally.divertedResults > PROGRAMS / 10,
          tally::toString);
    }
  }

  /** A failover within a batch, a stream that repeats itself, and a clearing that fails. */
  @Test
  void soDoSomeRareOnes() throws Exception {
    Map<Route, Long> seeds =
        Map.of(
            Route.MYSQL_TLS, 1798176961823L,
            Route.MYSQL_TEXT, 1798178176372L,
            Route.MYSQL_PREPARED, 1798178927005L);
    try (Search search = new Search(Contender.DIRECT)) {
      for (Route route : Route.all().filter(seeds::containsKey).toList()) {
        search.attempt(route, seeds.get(route)).ifPresent(Assertions::fail);
      }
    }
  }

  @Test
  void theAllowedDifferencesAreTheManualsTable() throws Exception {
    String page =
        Files.readString(Path.of(System.getProperty("test.projectDir"), "docs/direct.md"));
    String section = page.replaceFirst("(?s).*## Where it differs(.*?)\n## .*", "$1");
    assertEquals(
        Stream.of(Difference.values()).map(it -> it.row).toList(),
        section
            .lines()
            .filter(it -> it.startsWith("| "))
            .skip(1)
            .map(it -> it.split("\\|", -1)[1].strip())
            .toList());
  }
}
