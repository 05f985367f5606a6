package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.JDBCType;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.mariadb.jdbc.nativeblob.internal.jdbc.parameter.SetterBench.Outcome;
import org.mariadb.jdbc.testing.Database;

/**
 * Makes every call that can set one of our values, bare and wrapped, and compares what is stored.
 * The bare driver is the judge. The wrapper may differ only by storing the whole value where the
 * driver refuses the object, or stores something else than its content.
 */
@Tag("server")
class EverySetterTest {
  private static final int[] SIZES = {0, 6, 6, 9000, 9000};

  static Stream<Arguments> columns() {
    List<Arguments> columns = new ArrayList<>();
    for (ValueKind kind : ValueKind.values()) {
      for (Database database : EnumSet.complementOf(EnumSet.of(Database.MARIADB_4_LARGE_PACKETS))) {
        kind.columnTypes(database).forEach(it -> columns.add(Arguments.of(kind, database, it)));
      }
    }
    return columns.stream();
  }

  @ParameterizedTest
  @MethodSource("columns")
  void storesWhatTheBareDriverStores(ValueKind kind, Database database, String column)
      throws Exception {
    Random random = new Random(database.name().hashCode());
    List<String> differences = new ArrayList<>();
    try (SetterBench bench = new SetterBench(database, kind, column)) {
      for (Overload call : calls(bench, kind, random)) {
        if (column.equals("TEXT") && kind.makesLargeObject(call)) {
          continue; // Bare or wrapped, PostgreSQL stores the number of a new large object.
        }
        String content = kind.content(SIZES[random.nextInt(SIZES.length)]);
        Outcome bare = bench.run(call, content, false);
        Outcome expected = expected(call, kind, database, column, content, bare);
        Outcome wrapped = bench.run(call, content, true);
        if (!wrapped.equals(expected)) {
          differences.add(
              "%s on %d units: %s, not %s (bare: %s)"
                  .formatted(call, content.length(), wrapped, expected, bare));
        }
      }
    }
    assertEquals("", String.join("\n", differences));
  }

  private static List<Overload> calls(SetterBench bench, ValueKind kind, Random random) {
    List<JDBCType> types =
        Stream.of(kind.lobTypes, kind.plainTypes, kind.conversions).flatMap(List::stream).toList();
    return bench.apis().stream()
        .flatMap(api -> Overload.all(api, kind.valueClass, types, random).stream())
        .toList();
  }

  private static Outcome expected(
      Overload call,
      ValueKind kind,
      Database database,
      String column,
      String content,
      Outcome bare) {
    Outcome whole = new Outcome(false, content);
    boolean conversion = call.type() != null && kind.conversions.contains(call.type());
    if (database == Database.POSTGRESQL && call.method().getDeclaringClass() == ResultSet.class) {
      return whole; // The column decides the form.
    }
    if (database == Database.POSTGRESQL && !conversion) {
      // The call decides between a large object and a value in the row, and must suit the column.
      if (kind.makesLargeObject(call) == column.equals("OID")) {
        return whole;
      }
      return Outcome.REFUSED;
    }
    boolean bareUnderstood = bare.stored() != null && content.startsWith(bare.stored());
    boolean ignoresType = database == Database.HSQLDB || database == Database.SQLITE;
    return bareUnderstood || (conversion && !ignoresType) ? bare : whole;
  }
}
