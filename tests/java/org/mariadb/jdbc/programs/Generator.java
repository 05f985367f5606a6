package org.mariadb.jdbc.programs;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import org.mariadb.jdbc.programs.Setup.Hosts;
import org.mariadb.jdbc.programs.Step.Event;
import org.mariadb.jdbc.programs.Step.Method;
import org.mariadb.jdbc.programs.Value.Alphabet;
import org.mariadb.jdbc.programs.Value.Kind;
import org.mariadb.jdbc.testing.MariaDbServer;
import org.mariadb.jdbc.testing.Route;

/** Writes a program from a seed: episodes that make sense, and accidents in between. */
final class Generator {
  private static final int KIB = 1024;

  private final Dice dice;
  private final Setup setup;
  private final List<Step> steps = new ArrayList<>();
  private final List<Value> values = new ArrayList<>();
  private int lastId;

  private Generator(Route route, long seed) {
    dice = new Dice(seed);
    setup = setup(route);
  }

  static Program program(Route route, long seed) {
    Generator generator = new Generator(route, seed);
    for (int episodes = 2 + generator.dice.below(4); episodes > 0; episodes--) {
      generator.episode();
    }
    return new Program(generator.setup, List.copyOf(generator.steps));
  }

  private Setup setup(Route route) {
    Hosts hosts = dice.oneIn(5) ? Hosts.FAILOVER : Hosts.ONE;
    if (hosts == Hosts.FAILOVER && route.isMySql() && dice.oneIn(4)) {
      hosts = Hosts.FAILOVER_TO_OWN_FACTORY;
    }
    List<String> options = new ArrayList<>();
    for (String option : optionsOf(route, hosts)) {
      if (dice.oneIn(option.contains("Replay") ? 2 : 6)) {
        options.add(option);
      }
    }
    boolean isPlain = dice.oneIn(2) && !options.contains("characterEncoding=Cp1252");
    List<String> large = new ArrayList<>(List.of("LONGBLOB", "LONGTEXT", "VARBINARY(21000)"));
    if (!isPlain) {
      large.addAll(
          List.of("LONGTEXT CHARSET latin1", "LONGTEXT CHARSET utf16", "TEXT CHARSET utf8mb3"));
    }
    // In that mode, release 8 of MySQL's driver sends every string as bytes, so it is no judge.
    String noEscapes = route.isOnMySqlsRelease8() && !isPlain ? "" : "NO_BACKSLASH_ESCAPES";
    boolean isLowest = dice.oneIn(2);
    // A driver that fails over asks for the mode, and in full, ANSI would count as a large value.
    String ansi = isLowest && hosts != Hosts.ONE ? "ANSI_QUOTES" : "ANSI";
    return new Setup(
        route,
        hosts,
        options,
        dice.of("STRICT_ALL_TABLES", "STRICT_ALL_TABLES", "", noEscapes, ansi),
        List.of(
            dice.oneIn(2) ? "LONGBLOB" : dice.pick(large),
            dice.pick(large),
            dice.of("VARCHAR(60)", "VARCHAR(60)", "DOUBLE", "FLOAT", "DECIMAL(30,12)")),
        isPlain,
        isLowest);
  }

  private static List<String> optionsOf(Route route, Hosts hosts) {
    if (route.isMySql()) {
      return List.of(
          "rewriteBatchedStatements=true",
          "characterEncoding=Cp1252",
          "cachePrepStmts=true",
          "useStreamLengthsInPrepStmts=false",
          "continueBatchOnError=false",
          "allowMultiQueries=true");
    }
    return hosts == Hosts.ONE
        ? List.of(
            "useBulkStmts=true",
            "useBulkStmtsForInserts=false",
            "useBulkStmtsForInserts=false&rewriteBatchedStatements=true",
            "cachePrepStmts=false",
            "allowMultiQueries=true")
        : List.of("transactionReplay=false", "transactionReplay=true");
  }

  private void episode() {
    if (dice.oneIn(setup.hosts() == Hosts.ONE ? 4 : 2)) {
      steps.add(Event.BEGIN);
    }
    switch (dice.below(setup.replays() ? 3 : 5)) {
      case 0, 1 -> execute(dice.below(2));
      case 2 -> batch(dice.below(2));
      default -> read();
    }
    if (dice.oneIn(setup.hosts() == Hosts.ONE ? 12 : 2)) {
      steps.add(Event.KILL);
    }
    if (dice.oneIn(2)) {
      steps.add(dice.of(Event.COMMIT, Event.COMMIT, Event.COMMIT, Event.ROLLBACK));
    }
    if (steps.lastIndexOf(Event.KILL) > steps.lastIndexOf(Event.RECONNECT) && dice.oneIn(2)) {
      steps.add(Event.RECONNECT);
    }
  }

  private void execute(int slot) {
    Sql sql = new Sql(dice, setup, false);
    Step prepare = new Step.Prepare(slot, sql.text, dice.oneIn(3));
    steps.add(prepare);
    List<Step> setters = List.of();
    for (int executions = 1 + dice.below(3); executions > 0; executions--) {
      boolean retries = !setters.isEmpty() && dice.oneIn(2);
      if (retries && dice.oneIn(2)) {
        steps.addAll(List.of(Event.RECONNECT, prepare));
        setters = setters.stream().map(this::again).toList();
      } else if (retries) {
        setters =
            setters.stream().filter(it -> !isLarge(it) || dice.oneIn(2)).map(this::again).toList();
      } else {
        setters = setters(slot, sql);
      }
      setters.forEach(it -> add(slot, it));
      add(slot, new Step.Call(slot, Method.EXECUTE));
    }
  }

  private void batch(int slot) {
    Sql sql = new Sql(dice, setup, true);
    steps.add(new Step.Prepare(slot, sql.text, dice.oneIn(3)));
    for (int batches = 1 + dice.below(2); batches > 0; batches--) {
      for (int entry = 0, entries = 1 + dice.below(5); entry < entries; entry++) {
        for (Step setter : setters(slot, sql)) {
          if (entry == 0 || !isLarge(setter) || !dice.oneIn(4)) {
            add(slot, setter);
          }
        }
        add(slot, new Step.Call(slot, Method.ADD_BATCH));
      }
      add(slot, new Step.Call(slot, dice.oneIn(10) ? Method.CLEAR_BATCH : Method.EXECUTE_BATCH));
      if (dice.oneIn(6)) {
        add(slot, new Step.Call(slot, Method.EXECUTE));
      }
    }
  }

  private void read() {
    if (lastId == 0 || dice.oneIn(2)) {
      int rows = 1 + dice.below(6);
      steps.add(new Step.Fill(lastId + 1, rows, length()));
      lastId += rows;
    }
    steps.add(new Step.Select(dice.oneIn(2), dice.of(0, 0, 2, setup.route().streaming())));
    for (int reads = 1 + dice.below(3); reads > 0; reads--) {
      Getter first = dice.oneIn(4) ? Getter.BLOB : dice.of(Getter.values());
      Getter second = dice.oneIn(4) ? Getter.BYTES : dice.of(Getter.values());
      boolean takesBoth = dice.oneIn(2) && !(first.mayGiveArray() && second.mayGiveArray());
      steps.add(
          new Step.Read(
              1 + dice.below(4),
              dice.of("a", "b"),
              takesBoth ? List.of(first, second) : List.of(first)));
      for (int changes = dice.below(3); changes > 0; changes--) {
        steps.add(new Step.ChangeKept(dice.below(8)));
      }
    }
    if (!dice.oneIn(6)) {
      steps.add(Event.CLOSE_RESULT);
    }
    if (dice.oneIn(3)) {
      steps.add(Event.READ_KEPT);
    }
  }

  /** Adds a step, and now and then an accident before it. */
  private void add(int slot, Step step) {
    switch (dice.below(step instanceof Step.Call ? 30 : 300)) {
      case 0, 1, 2, 3 -> {
        if (!values.isEmpty()) {
          steps.add(new Step.Change(recentValue()));
        }
      }
      case 4, 5, 6 -> steps.add(new Step.Call(slot, Method.TO_STRING));
      case 7 -> steps.add(new Step.Call(slot, dice.of(Method.CLEAR_PARAMETERS, Method.CLOSE)));
      case 8 -> steps.add(Event.KILL);
      case 9 -> steps.add(new Step.Call(slot, Method.SET_TIMEOUT));
      default -> {}
    }
    steps.add(step);
  }

  private List<Step> setters(int slot, Sql sql) {
    List<Step> setters = new ArrayList<>();
    for (Sql.Hole hole : sql.holes) {
      int index = setters.size() + 1;
      setters.add(
          switch (hole) {
            case ID ->
                new Step.SetSmall(slot, index, id(sql.text.matches("(?is).*update.*where.*")));
            case SMALL -> new Step.SetSmall(slot, index, smallValue());
            case STRING -> set(slot, index, newValue(Kind.STRING));
            case LARGE -> large(slot, index);
          });
    }
    return setters;
  }

  private Step large(int slot, int index) {
    if (dice.oneIn(10)) {
      return dice.oneIn(3)
          ? new Step.SetSmall(slot, index, null)
          : new Step.SetKept(slot, index, dice.below(8));
    }
    if (!values.isEmpty() && dice.oneIn(6)) {
      return set(slot, index, recentValue());
    }
    Kind kind = dice.oneIn(8) ? Kind.BUFFERED_STREAM : dice.of(Kind.values());
    return set(slot, index, newValue(kind.fails() && !dice.oneIn(4) ? Kind.BUFFERED_STREAM : kind));
  }

  private Step set(int slot, int index, Value value) {
    Setter setter = dice.oneIn(2) ? Setter.USUAL : dice.of(Setter.values());
    int all = value.length();
    boolean hasLength = value.kind().isStream() && setter.takesLength() && !value.kind().fails();
    int length =
        hasLength ? dice.of(Setter.WHOLE, Setter.WHOLE, all, all, all / 3, all + 5) : Setter.WHOLE;
    // Whether release 8 heeds a length depends on whether the server has prepared the statement.
    boolean isUnsure = setup.route().isOnMySqlsRelease8() && setup.route().isPrepared();
    return new Step.Set(
        slot, index, setter, value, isUnsure && length < all ? Setter.WHOLE : length);
  }

  /** What a retry sets: the same values, under another key. */
  private Step again(Step setter) {
    if (setter instanceof Step.Set set) {
      return dice.oneIn(2) ? set : set(set.slot(), set.index(), set.value());
    }
    return setter instanceof Step.SetSmall small && small.value() instanceof Integer
        ? new Step.SetSmall(small.slot(), small.index(), ++lastId)
        : setter;
  }

  private Value recentValue() {
    return values.get(values.size() - 1 - dice.below(Math.min(values.size(), 3)));
  }

  private Value newValue(Kind kind) {
    List<Alphabet> alphabets = new ArrayList<>(List.of(Alphabet.values()));
    alphabets.remove(kind.isText() ? Alphabet.NOISE : Alphabet.PAIRS);
    alphabets.removeIf(it -> Difference.avoids(setup, kind, it));
    Value value = new Value(values.size(), kind, dice.pick(alphabets), length());
    values.add(value);
    return value;
  }

  private int length() {
    if (setup.isLowest()) {
      return dice.of(0, 3, 32, 64, 64, 200, 200, 260, 2080, 9000) + dice.below(3);
    }
    int around =
        dice.oneIn(8)
            ? dice.of(512 * KIB, 600_000, 1024 * KIB, 1_300_000)
            : dice.of(100, 8 * KIB, 20_000, 20_000, 32 * KIB, 64 * KIB, 70_000, 256 * KIB, 300_000);
    // For VALUE_IS_PADDED_ONCE.
    boolean mayBePadded = MariaDbServer.isMySql() && setup.columns().toString().contains("utf16");
    return (mayBePadded ? Math.min(around, 600_000) : around) - 1 + dice.below(3);
  }

  private int id(boolean mustExist) {
    return lastId > 0 && (mustExist || dice.oneIn(7)) ? 1 + dice.below(lastId) : ++lastId;
  }

  /** No Integer, which stands for a key. */
  private Object smallValue() {
    return switch (dice.below(setup.columns().get(2).startsWith("VARCHAR") ? 7 : 4)) {
      case 0 -> dice.below(100) / 10f;
      case 1 -> dice.below(1000) * Math.pow(10, dice.below(12) - 8);
      case 2 -> BigDecimal.valueOf(dice.below(1_000_000), 4);
      case 3 -> dice.oneIn(2);
      case 4 -> LocalDateTime.of(2020, 2, 2, 3, 4, dice.below(60), 120_000_000);
      case 5 -> dice.of("it's ?", "\\", "é", "/* ( --");
      default -> null;
    };
  }

  private static boolean isLarge(Step setter) {
    return !(setter instanceof Step.SetSmall);
  }
}
