package org.mariadb.jdbc.programs;

import java.util.ArrayList;
import java.util.List;
import org.mariadb.jdbc.testing.MariaDbServer;

/** A statement that is drawn from a grammar, and what each of its parameters is for. */
final class Sql {
  enum Hole {
    ID,
    SMALL,
    LARGE,
    /** With bytes in a table value constructor, the bare drivers can crash a server. */
    STRING
  }

  final List<Hole> holes = new ArrayList<>();
  final String text;
  private final Dice dice;
  private final Setup setup;
  private final boolean hasExpressions;

  Sql(Dice dice, Setup setup, boolean isForBatch) {
    this.dice = dice;
    this.setup = setup;
    hasExpressions = dice.oneIn(4);
    String comment = dice.of("", "", "", "/* it's a ? */ ", "-- a ?\n");
    text = comment + (isForBatch || setup.replays() || !dice.oneIn(4) ? writing() : unusual());
  }

  private String writing() {
    return switch (dice.below(8)) {
      case 0 -> "UPDATE t SET " + assignments() + " WHERE id " + dice.of("= ", "<= ") + id();
      case 1 -> "update `t` x set x.a = " + large() + ", x.b = x.a where x.id = " + id();
      case 2 -> verb() + " t SET id = " + id() + ", " + assignments();
      case 3 ->
          insert("INSERT INTO")
              + " ON DUPLICATE KEY UPDATE a = "
              + (dice.oneIn(2) ? "VALUES(a)" : large());
      case 4 -> insert(verb()) + ", " + row();
      default -> insert(verb());
    };
  }

  /** None where the bare driver is no judge: see {@link Difference#STREAM_IS_SENT_AGAIN}. */
  private String secondStatement() {
    boolean isSentTwice =
        !setup.route().isMySql()
            && setup.route().isPrepared()
            && setup.has("allowMultiQueries=true");
    return isSentTwice ? "" : "; DELETE FROM t WHERE id = 1";
  }

  private String unusual() {
    boolean isMariaDb = !MariaDbServer.isMySql();
    return switch (dice.below(isMariaDb ? 9 : 7)) {
      case 0 -> "SELECT CRC32(" + hole(Hole.LARGE) + "), " + id();
      case 1 -> "DELETE FROM t WHERE a = " + hole(Hole.LARGE) + " OR id = " + id();
      case 2 -> "INSERT INTO t (id, a) SELECT " + id() + ", " + large();
      case 3 ->
          "INSERT INTO " + dice.of("missing (a)", "t (missing)") + " VALUES (" + large() + ")";
      case 4 -> insert("INSERT INTO") + dice.of(" nonsense", secondStatement());
      case 5 -> "UPDATE t SET n = NULL WHERE b <> " + hole(Hole.LARGE);
      // To bind a stream anew, as the judge does, MySQL's driver resets the statement.
      case 6 ->
          setup.route().isMySql() && setup.route().isPrepared()
              ? writing()
              : "INSERT INTO t (id, a, n) VALUES (" + id() + ", " + large() + ", ROW_COUNT())";
      case 7 -> insert("INSERT INTO") + " RETURNING id, n, b";
      default ->
          setup.route().isPrepared() || setup.sqlMode().contains("BACKSLASH")
              ? writing()
              : "INSERT INTO t (id, a) VALUES (%s, %s) UNION ALL VALUES (99, 'x')"
                  .formatted(id(), hole(Hole.STRING));
    };
  }

  private String verb() {
    return dice.of("INSERT INTO", "INSERT INTO", "insert ignore into", "REPLACE INTO", "REPLACE");
  }

  private String insert(String verb) {
    return verb + " t (id, a, b, n) VALUES " + row();
  }

  private String row() {
    return "(" + id() + ", " + large() + "," + second() + ", " + small() + ")";
  }

  private String assignments() {
    return "a = " + large() + ", b=" + second() + ", n = " + small();
  }

  private String second() {
    return dice.oneIn(2) ? large() : dice.of("NULL", "DEFAULT", "'it''s ?'", "a");
  }

  private String large() {
    List<String> forms = new ArrayList<>(List.of("?", "(?)", "CONCAT(?, 'x?')", "IFNULL(?, '')"));
    if (!setup.isPlain()) {
      forms.addAll(List.of("UPPER(?)", "CHAR_LENGTH(?)", "COLLATION(?)"));
    }
    holes.add(Hole.LARGE);
    return hasExpressions ? dice.pick(forms) : "?";
  }

  private String small() {
    return dice.oneIn(3) ? dice.of("1.1", "-1e3", "NULL") : hole(Hole.SMALL);
  }

  private String id() {
    return hole(Hole.ID);
  }

  private String hole(Hole kind) {
    holes.add(kind);
    return "?";
  }
}
