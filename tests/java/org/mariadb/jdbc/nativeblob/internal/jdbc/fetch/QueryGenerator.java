package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.mariadb.jdbc.testing.Bytes;

/** Makes MariaDB queries for one value, and session settings to run them under, from a seed. */
final class QueryGenerator {
  record Case(String settings, String sql, List<Object> parameters) {}

  /** {@code value} is SQL in terms of the row's {@code bytes} and {@code words}. */
  private record Column(String name, String type, String value) {}

  private static final List<Column> STRINGS =
      List.of(
          new Column("long_blob", "LONGBLOB", "bytes"),
          new Column("medium_blob", "MEDIUMBLOB", "bytes"),
          new Column("small_blob", "BLOB", "LEFT(bytes, 65535)"),
          new Column("packed", "LONGBLOB COMPRESSED", "bytes"),
          new Column("var_binary", "VARBINARY(300)", "LEFT(bytes, 300)"),
          new Column("fixed_binary", "BINARY(20)", "LEFT(bytes, 9)"),
          new Column("long_text", "LONGTEXT", "words"),
          new Column("latin", "TEXT CHARSET latin1", "LEFT(words, 65535)"),
          new Column("latin_bin", "TINYTEXT COLLATE latin1_bin", "LEFT(words, 255)"),
          new Column("wide", "MEDIUMTEXT CHARSET utf16", "words"),
          new Column("japanese", "VARCHAR(200) CHARSET sjis", "LEFT(words, 200)"),
          new Column("three_bytes", "VARCHAR(300) CHARSET utf8mb3", "LEFT(words, 300)"),
          new Column("fixed_text", "CHAR(30)", "LEFT(words, 9)"),
          new Column("document", "JSON", "JSON_OBJECT('a', LEFT(words, 2000))"));

  private static final List<Column> OTHERS =
      List.of(
          new Column("choice", "ENUM('é', 'b', 'c') CHARSET latin1", "id % 3 + 1"),
          new Column("choices", "SET('x', 'y', 'z')", "id"),
          new Column("shape", "GEOMETRY", "POINT(id, 0.5)"),
          new Column("address", "INET6", "CONCAT('::', id)"),
          new Column("bits", "BIT(12)", "id * 65"),
          new Column("flag", "TINYINT(1)", "id"),
          new Column("padded", "INT(6) ZEROFILL", "id"),
          new Column("huge", "BIGINT UNSIGNED", "18446744073709551615 - id"),
          new Column("single", "FLOAT", "id / 10"),
          new Column("twofold", "DOUBLE", "id * 1e29"),
          new Column("price", "DECIMAL(9, 3)", "id / 4"),
          new Column("moment", "DATETIME(3)", "'2020-02-29 01:02:03.4' + INTERVAL id DAY"),
          new Column("span", "TIME", "SEC_TO_TIME(id * 90000)"),
          new Column("vintage", "YEAR", "2000 + id"));

  /** Each {name} stands for a choice that {@link #expand} makes. */
  private static final List<String> FUNCTIONS =
      lines(
          """
          AES_ENCRYPT({value}, 'k')
          AES_DECRYPT(AES_ENCRYPT({value}, 'k'), 'k')
          JSON_SET(JSON_OBJECT(), '$.a', {value})
          JSON_ARRAY({value}, {value})
          JSON_QUOTE({value})
          JSON_DETAILED(document)
          CONCAT({value}, {value})
          CONCAT({value}, {text})
          CONCAT_WS('é', {value}, {value})
          REPEAT({value}, {count})
          REPLACE(LEFT({value}, 5000), 'a', 'ééé')
          REGEXP_REPLACE(LEFT({value}, 500), 'a', 'aaaa')
          INSERT({value}, 2, 1, {text})
          LPAD({value}, 70000, 'xy')
          SUBSTRING({value}, {count})
          LEFT({value}, {count})
          REVERSE({value})
          UPPER({value})
          TRIM({value})
          QUOTE({value})
          HEX({value})
          UNHEX(HEX({value}))
          TO_BASE64({value})
          COMPRESS({value})
          UNCOMPRESS(COMPRESS({value}))
          SHA2({value}, 256)
          WEIGHT_STRING({value})
          COLUMN_CREATE('a', {value})
          CONVERT({value} USING {charset})
          CAST({value} AS BINARY)
          CAST({value} AS CHAR)
          COALESCE({value}, {value})
          COALESCE({parameter}, {parameter})
          NULLIF({value}, {value})
          IF(id > 2, {value}, {value})
          ELT(2, {value}, {value})
          GREATEST({value}, {value})
          LENGTH({value})
          ST_ASTEXT(ST_BUFFER(shape, 1))
          ST_BUFFER(shape, 1)
          (SELECT {value} FROM {table} WHERE id = {id})
          """);

  private static final List<String> QUERIES =
      lines(
          """
          SELECT {column} FROM {table} WHERE id = {id}
          SELECT {blob} FROM {table} WHERE id = {id}
          SELECT {blob} FROM {table} WHERE id = {id} AND flag = {id}
          SELECT {blob} FROM {table} WHERE {column} = {id}
          SELECT {blob} FROM {table}
          SELECT {value} FROM {table} WHERE id = {id}
          SELECT {value} AS `an alias` FROM {table} WHERE id = {id} {lock}
          SELECT {option} {value} FROM {table} WHERE id = {id}
          SELECT {value} FROM {table} WHERE id >= {id} ORDER BY id {limit}
          SELECT {value} FROM {table} ORDER BY flag DESC {limit} {lock}
          SELECT {value} FROM {table} WHERE id = {id} {limit}
          SELECT {value} FROM {table} WHERE id IN ({id}, {id}) ORDER BY id DESC
          SELECT {value} FROM {table} WHERE id = {id} AND RAND() < 2
          SELECT {value} FROM {table} GROUP BY id HAVING id = {id}
          SELECT {value} FROM {table} WHERE id < 4 GROUP BY flag ORDER BY -flag {limit}
          SELECT MAX({value}) FROM {table} WHERE id <= {id}
          SELECT GROUP_CONCAT({value} ORDER BY id) FROM {table} WHERE id <= {id}
          SELECT FIRST_VALUE({value}) OVER (ORDER BY id DESC) FROM {table} ORDER BY id {limit}
          SELECT {value} FROM {table} JOIN (SELECT {id} AS wanted) AS w ON id = wanted
          SELECT {value} FROM (SELECT 1) AS one LEFT JOIN {table} ON id = {id}
          SELECT * FROM (SELECT {value} AS v FROM {table} WHERE id = {id} LIMIT 1) AS q
          WITH q AS (SELECT * FROM {table} WHERE id = {id}) SELECT {value} FROM q
          (SELECT {value} FROM {table} WHERE id = {id})
          {part} UNION ALL {part} ORDER BY v {limit}
          {part} UNION {part}
          ({part}) EXCEPT ({part})
          SELECT {value}, id FROM {table} WHERE id = {id}
          SELECT {literal}
          SELECT {parameter}
          VALUES ({literal})
          """);

  private static final List<String> SETTINGS =
      lines(
          """
          sql_mode = ''
          sql_mode = 'ORACLE'
          sql_mode = 'ANSI'
          sql_mode = 'TRADITIONAL,ONLY_FULL_GROUP_BY'
          sql_mode = 'EMPTY_STRING_IS_NULL,PAD_CHAR_TO_FULL_LENGTH'
          sql_mode = 'NO_BACKSLASH_ESCAPES,HIGH_NOT_PRECEDENCE,NO_UNSIGNED_SUBTRACTION'
          sql_mode = 'MSSQL'
          max_join_size = 2
          max_join_size = 1000
          sql_select_limit = 0
          sql_select_limit = 1
          sql_safe_updates = 1
          big_tables = 1
          tmp_table_size = 1024
          join_cache_level = 0
          join_cache_level = 8
          group_concat_max_len = 100
          max_recursive_iterations = 1
          optimizer_switch = 'derived_merge=off'
          collation_connection = 'latin1_swedish_ci'
          collation_connection = 'binary'
          time_zone = '+05:00'
          """);

  private static final Pattern CHOICE = Pattern.compile("\\{(\\w+)}");
  private static final int DEEPEST_NESTING = 3;

  private final Random random;
  private final String table;
  private final List<Object> parameters = new ArrayList<>();

  QueryGenerator(long seed, String table) {
    this.random = new Random(seed);
    this.table = table;
  }

  /** Fills rows 1 to 5 with NULLs, empty values, and values of up to a piece and a bit. */
  static void createTable(Connection connection, String table) throws SQLException {
    List<Column> columns = new ArrayList<>(STRINGS);
    columns.addAll(OTHERS);
    String definitions =
        columns.stream().map(c -> c.name + " " + c.type).collect(Collectors.joining(", "));
    String values = columns.stream().map(Column::value).collect(Collectors.joining(", "));
    try (Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE " + table + " (id INT PRIMARY KEY, " + definitions + ")");
      // New statistics between two runs of a query could move it across max_join_size.
      statement.execute("ALTER TABLE " + table + " STATS_PERSISTENT = 1, STATS_AUTO_RECALC = 0");
      statement.execute("INSERT INTO " + table + " (id) VALUES (1)");
    }
    String insert =
        "INSERT IGNORE INTO %s SELECT id, %s FROM (SELECT ? AS id, ? AS bytes, ? AS words) AS"
            + " source";
    try (PreparedStatement row = connection.prepareStatement(insert.formatted(table, values))) {
      int id = 2;
      for (int length : new int[] {0, 10, 1000, ValuePieces.PIECE_SIZE + 10}) {
        row.setInt(1, id++);
        row.setBytes(2, Bytes.random(length));
        row.setString(3, "aé€\"日😀 ß\\".repeat(length / 10));
        row.executeUpdate();
      }
    }
  }

  /** Returns the statement that undoes any case's settings. */
  static String defaultSettings() {
    return SETTINGS.stream()
        .map(setting -> setting.split(" ", 2)[0] + " = DEFAULT")
        .distinct()
        .collect(Collectors.joining(", ", "SET ", ", collation_connection = utf8mb4_general_ci"));
  }

  Case next() {
    parameters.clear();
    String sql = pick("", "", "", "/* why; */ ") + expand(pick(QUERIES), 0);
    sql += pick("", "", "", "", ";", " -- it's done", "; # done");
    List<String> settings = new ArrayList<>(SETTINGS);
    Collections.shuffle(settings, random);
    String chosen = String.join(", ", settings.subList(0, random.nextInt(3)));
    return new Case(chosen, sql, List.copyOf(parameters));
  }

  private String expand(String template, int depth) {
    return CHOICE
        .matcher(template)
        .replaceAll(choice -> Matcher.quoteReplacement(choose(choice.group(1), depth)));
  }

  private String choose(String kind, int depth) {
    return switch (kind) {
      case "table" -> table;
      case "blob" -> pick("long_blob", "medium_blob");
      case "column" -> pick(random.nextInt(3) == 0 ? OTHERS : STRINGS).name;
      case "value" ->
          random.nextInt(DEEPEST_NESTING + 1) > depth
              ? expand(pick(FUNCTIONS), depth + 1)
              : choose("column", depth);
      case "part" -> expand("SELECT {value} AS v FROM {table} WHERE id = {id}", depth);
      case "id" -> literalOrParameter(pick(1, 2, 3, 3, 4, 4, 4, 5, 5, 6));
      case "count" -> literalOrParameter(pick(0, 2, 3));
      case "text" -> random.nextBoolean() ? "'é;#'" : parameter("é'; -- ?");
      case "parameter" -> parameter(pick("é", "", new byte[] {0, -1}, 7, 0.1f, 1e30));
      case "literal" -> pick("NULL", "''", "'é'", "x'00ff'", "0x41", "1.50", "1e30", "PI()");
      case "charset" -> pick("latin1", "utf8mb3", "utf16", "utf32", "sjis", "binary");
      case "option" -> pick("DISTINCT", "SQL_NO_CACHE", "SQL_BUFFER_RESULT", "STRAIGHT_JOIN");
      case "lock" -> pick("", "FOR UPDATE", "LOCK IN SHARE MODE", "FOR UPDATE SKIP LOCKED");
      case "limit" ->
          pick("LIMIT 1", "LIMIT 1", "LIMIT 1, 1", "OFFSET 1 ROWS", "FETCH FIRST ROW ONLY");
      default -> throw new IllegalArgumentException(kind);
    };
  }

  private String literalOrParameter(int number) {
    return random.nextBoolean() ? Integer.toString(number) : parameter(number);
  }

  private String parameter(Object value) {
    parameters.add(value);
    return "?";
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static List<String> lines(String text) {
    return text.lines().toList();
  }
}
