package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.testing.Route;

/** Generated tables and queries, read through every getter, with the bare driver as the judge. */
@Tag("direct")
class GettersTest {
  private static final int SEEDS = Integer.getInteger("test.direct.seeds", 3);
  private static final int ROWS = 4;

  private static final List<String> LONG_TYPES =
      List.of(
          "TINYBLOB",
          "BLOB",
          "MEDIUMBLOB",
          "LONGBLOB",
          "VARBINARY(3000)",
          "BINARY(200)",
          "TEXT",
          "LONGTEXT",
          "VARCHAR(1000)",
          "CHAR(200)",
          "MEDIUMTEXT CHARACTER SET latin1",
          "TEXT CHARACTER SET sjis",
          "TEXT CHARACTER SET utf16",
          "TEXT COLLATE utf8mb4_bin");

  private static final Map<String, String> SHORT_VALUES =
      Map.ofEntries(
          Map.entry("TINYINT", "-5"),
          Map.entry("SMALLINT", "251"),
          Map.entry("MEDIUMINT", "65536"),
          Map.entry("INT", "-1"),
          Map.entry("BIGINT UNSIGNED", "18446744073709551614"),
          Map.entry("FLOAT", "1.5"),
          Map.entry("DOUBLE", "-2.25e100"),
          Map.entry("DECIMAL(65,30)", "12345678901234567890123456789012345.5"),
          Map.entry("YEAR", "2001"),
          Map.entry("DATE", "'2020-02-29'"),
          Map.entry("TIME(6)", "'10:11:12.5'"),
          Map.entry("DATETIME(3)", "'2020-02-29 10:11:12.345'"),
          Map.entry("BIT(9)", "b'111111011'"),
          Map.entry("ENUM('a','b')", "'b'"),
          Map.entry("SET('a','b')", "'a,b'"),
          Map.entry("JSON", "JSON_ARRAY(REPEAT('é', 200))"),
          Map.entry("GEOMETRY", "ST_GeomFromText('LINESTRING(0 0,1 1,2 3,4 5,6 7,8 9)')"));

  private static final List<String> BEGINNINGS =
      List.of(
          "",
          "",
          "",
          "2020-01-02 ",
          "https://example.com/",
          "<a>",
          "1",
          " ".repeat(70) + "7",
          "0".repeat(80));
  private static final List<String> LETTERS =
      List.of("a", "Z", "é", "€", "語", "😀", "\0", "'", "\\", " ", "9");
  private static final int[] LENGTHS = {
    0, 1, 63, 64, 65, 66, 111, 112, 113, 250, 251, 252, 1000, 9000, 65_535, 65_536
  };

  @ParameterizedTest
  @MethodSource(Route.ALL)
  void everyGetterGivesWhatTheBareDriverGives(Route route) throws Exception {
    for (int seed = 0; seed < SEEDS; seed++) {
      compare(route, "", 1000L * route.name().hashCode() + seed);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "characterEncoding=Cp1252",
        "characterEncoding=SJIS",
        "characterSetResults=null",
        "characterSetResults=GBK",
        "blobsAreStrings=true"
      })
  void mySqlsDriverDecodesInItsOtherCharacterSets(String option) throws Exception {
    compare(Route.MYSQL_TEXT, "&" + option, option.hashCode());
  }

  private static void compare(Route route, String options, long seed) throws Exception {
    List<String> types = fillTable(route, new Random(seed));
    Transcript.assertAlike(
        route, options, seed, (connection, seen) -> read(connection, types, route, seen));
  }

  private static void read(Connection connection, List<String> types, Route route, Transcript seen)
      throws Exception {
    List<String> columns =
        new ArrayList<>(IntStream.range(0, types.size()).mapToObj(i -> "c" + i).toList());
    columns.addAll(List.of("NULL", "CONCAT(c0, 'x')", "REPEAT('ab', 100 * id)"));
    Collections.shuffle(columns, seen.random);
    String list =
        IntStream.range(0, columns.size())
            .mapToObj(i -> columns.get(i) + " AS a" + i)
            .collect(Collectors.joining(", "));
    try (PreparedStatement select =
        connection.prepareStatement("SELECT " + list + " FROM getters WHERE id > ? ORDER BY id")) {
      select.setFetchSize(seen.random.nextBoolean() ? route.streaming() : 0);
      // Twice, since the server leaves out what it has said of the columns before.
      for (int from : new int[] {ROWS - 1, 0}) {
        select.setInt(1, from);
        try (ResultSet rows = select.executeQuery()) {
          while (rows.next()) {
            for (int turn = 0; turn < columns.size(); turn++) {
              int i = seen.random.nextInt(columns.size());
              String what = columns.get(i) + " " + rows.getMetaData().getColumnTypeName(i + 1);
              seen.everyGetter(
                  ResultSet.class, rows, seen.random.nextBoolean() ? i + 1 : "a" + i, what);
            }
          }
        }
      }
    }
  }

  private static List<String> fillTable(Route route, Random random) throws SQLException {
    List<String> types = new ArrayList<>();
    List<String> shortTypes = SHORT_VALUES.keySet().stream().sorted().toList();
    for (int count = 3 + random.nextInt(9); types.size() < count; ) {
      types.add(pick(types.isEmpty() || random.nextInt(5) < 3 ? LONG_TYPES : shortTypes, random));
    }
    try (Connection connection = route.bare("&jdbcCompliantTruncation=false");
        Statement statement = connection.createStatement()) {
      statement.execute("SET sql_mode = ''"); // Values are cut and converted to fit their columns.
      statement.execute("DROP TABLE IF EXISTS getters");
      String columns =
          IntStream.range(0, types.size())
              .mapToObj(i -> ", c" + i + " " + types.get(i))
              .collect(Collectors.joining());
      statement.execute("CREATE TABLE getters (id INT PRIMARY KEY" + columns + ")");
      for (int id = 1; id <= ROWS; id++) {
        String values =
            types.stream().map(type -> ", " + literal(type, random)).collect(Collectors.joining());
        statement.execute("INSERT INTO getters VALUES (" + id + values + ")");
      }
    }
    return types;
  }

  private static String literal(String type, Random random) {
    if (random.nextInt(8) == 0) {
      return "NULL";
    }
    if (SHORT_VALUES.containsKey(type)) {
      return SHORT_VALUES.get(type);
    }
    int length = LENGTHS[random.nextInt(LENGTHS.length)];
    if ((type.contains("BLOB") || type.contains("BINARY")) && random.nextInt(4) > 0) {
      byte[] bytes = new byte[length];
      random.nextBytes(bytes);
      return "x'" + HexFormat.of().formatHex(bytes) + "'";
    }
    StringBuilder text = new StringBuilder(pick(BEGINNINGS, random));
    String filler = pick(List.of("", "", "", "", " ", "a"), random);
    while (text.length() < length) {
      text.append(filler.isEmpty() ? pick(LETTERS, random) : filler);
    }
    return "_utf8mb4 x'" + HexFormat.of().formatHex(text.toString().getBytes(UTF_8)) + "'";
  }

  private static String pick(List<String> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
