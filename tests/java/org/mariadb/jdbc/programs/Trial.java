package org.mariadb.jdbc.programs;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.programs.Bindings.Binding;
import org.mariadb.jdbc.programs.Step.Event;
import org.mariadb.jdbc.programs.Step.Method;
import org.mariadb.jdbc.testing.Route;

/** Runs one program on both sides, a step at a time, each side in a database of its own. */
final class Trial {
  /** The two sides have seen different things. */
  static final class Mismatch extends Exception {
    private static final long serialVersionUID = 1;

    Mismatch(Object where, String judge, String ours) {
      super(where + "\n  the judge saw: " + judge + "\n  we saw:        " + ours);
    }
  }

  private interface Call {
    void on(Side side) throws IOException, SQLException;
  }

  /**
   * What MySQL's driver says of a killed connection depends on whether a write or a read fails, and
   * on whether it resets the statement before it misses a parameter.
   */
  private static final Pattern WHEN_KILLED = Pattern.compile(Side.LOST + "|error (S1000|07001) .*");

  private final Connection admin;
  private final Setup setup;
  private final Tally tally;
  private final Side ours;
  private final Side judge;
  private final Bindings bindings;
  private final Map<Integer, Step.Prepare> prepared = new HashMap<>();
  private Object where;
  private int changes;
  private boolean wasKilled;

  private Trial(Setup setup, Contender contender, Connection admin, Tally tally) {
    this.admin = admin;
    this.setup = setup;
    this.tally = tally;
    ours = new Side("ours", () -> contender.connect(setup.url("ours"), setup), false);
    judge = new Side("judge", () -> contender.connectJudge(setup.url("judge")), true);
    bindings = new Bindings(setup, contender, tally);
  }

  static void run(Program program, Contender contender, Connection admin, Tally tally)
      throws IOException, SQLException, Mismatch {
    Trial trial = new Trial(program.setup(), contender, admin, tally);
    try (Side ours = trial.ours;
        Side judge = trial.judge) {
      trial.createTable(ours, program.setup());
      trial.createTable(judge, program.setup());
      judge.connect();
      String connected = ours.see(done(Side::connect));
      if (program.setup().hosts() == Setup.Hosts.FAILOVER_TO_OWN_FACTORY
          && connected.startsWith("error HY024")) {
        tally.allow(Difference.SET_UP_IS_REFUSED);
        return;
      }
      trial.where = "connecting";
      trial.requireSame("", connected);
      for (Step step : program.steps()) {
        trial.where = step;
        trial.take(step);
      }
      trial.finish();
    }
  }

  private void take(Step step) throws SQLException, Mismatch {
    if (step instanceof Step.Prepare prepare) {
      bindings.clearParameters(prepare.slot());
      bindings.endBatch(prepare.slot(), "error");
      if (setup.route().isMySql() && setup.route().isPrepared()) {
        both(done(Side::closeResult)); // Beside a streamed result, even the bare driver would hang.
      }
      prepared.put(prepare.slot(), prepare);
      prepare(prepare);
    } else if (step instanceof Step.SetSmall set && isPrepared(set.slot())) {
      both(done(side -> side.statements.get(set.slot()).setObject(set.index(), set.value())));
      bindings.put(set.slot(), set.index(), null);
    } else if (step instanceof Step.Set set && isPrepared(set.slot())) {
      Value value = set.value();
      bind(
          set.slot(),
          set.index(),
          new Binding(
              set.setter(), value, set.length(), ours.objectOf(value), judge.objectOf(value)));
    } else if (step instanceof Step.SetKept set && isPrepared(set.slot())) {
      bindKept(set);
    } else if (step instanceof Step.Call call && isPrepared(call.slot())) {
      call(call.slot(), call.method());
    } else if (step instanceof Step.Change change) {
      change(ours.objectOf(change.value()), judge.objectOf(change.value()));
    } else if (step instanceof Step.ChangeKept change) {
      change(ours.keptValue(change.choice()), judge.keptValue(change.choice()));
    } else if (step instanceof Step.Fill fill) {
      both(side -> side.fill(fill));
    } else if (step instanceof Step.Select select) {
      long before = valuesMade();
      both(done(side -> side.select(select)));
      tally.divertedResults += valuesMade() > before ? 1 : 0;
    } else if (step instanceof Step.Read read) {
      both(side -> side.read(read));
    } else if (step instanceof Event event) {
      happen(event);
    }
  }

  private void happen(Event event) throws SQLException, Mismatch {
    switch (event) {
      case BEGIN -> both(done(side -> side.connection.setAutoCommit(false)));
      case COMMIT, ROLLBACK -> both(side -> endTransaction(side, event == Event.COMMIT));
      case CLOSE_RESULT -> both(done(Side::closeResult));
      case READ_KEPT -> both(Side::readKept);
      case KILL -> {
        // How much of an open result has arrived by then is a matter of buffers.
        both(done(Side::closeResult));
        kill();
        wasKilled = true;
      }
      case RECONNECT -> {
        bindings.endAll();
        wasKilled = false;
        both(done(Side::connect));
      }
    }
  }

  /** MySQL's driver hides the error that a killed connection gives, but not a failed write. */
  private void prepare(Step.Prepare step) throws SQLException, Mismatch {
    String outcome = ours.see(done(side -> side.prepare(step)));
    String expected = judge.see(done(side -> side.prepare(step)));
    boolean mayHide = wasKilled && setup.route().isMySql() && setup.route().isPrepared();
    if (mayHide && (expected + outcome).equals(Side.LOST)) {
      happen(Event.RECONNECT);
    } else {
      requireSame(expected, outcome);
    }
  }

  private void bind(int slot, int index, Binding binding) throws SQLException, Mismatch {
    String outcome =
        both(
            done(
                side ->
                    binding.setter.set(
                        side.statements.get(slot),
                        index,
                        side == ours ? binding.ours : binding.judges,
                        binding.length)));
    if (outcome.isEmpty()) {
      bindings.put(slot, index, binding);
    } else if (wasKilled) {
      happen(Event.RECONNECT); // Which of its errors a setter gives decides whether MySQL's driver
      // fails over.
    }
  }

  private void bindKept(Step.SetKept set) throws SQLException, Mismatch {
    Object value = ours.keptValue(set.choice());
    boolean isUsable = value != null && !(value instanceof InputStream || value instanceof Reader);
    bind(
        set.slot(),
        set.index(),
        new Binding(
            Setter.USUAL,
            null,
            Setter.WHOLE,
            isUsable ? value : "none",
            isUsable ? judge.keptValue(set.choice()) : "none"));
  }

  private void call(int slot, Method method) throws SQLException, Mismatch {
    Side.Action call = side -> side.call(slot, method, prepared.get(slot).wantsKeys());
    if (method == Method.EXECUTE || method == Method.ADD_BATCH) {
      if (bindings.mayRun(slot)) {
        readParameters(slot, method, call);
      }
      return;
    }
    String outcome = ours.see(call);
    String expected = judge.see(call);
    if (isLostInAnotherWay(expected, outcome)) {
      happen(Event.RECONNECT);
      return;
    }
    requireSame(expected, outcome);
    if (method == Method.CLOSE && setup.has("cachePrepStmts=true")) {
      both(done(side -> side.statements.remove(slot))); // It is the cache's now.
    }
    if (method == Method.EXECUTE_BATCH) {
      count(outcome);
      bindings.endBatch(slot, outcome);
      if (outcome.startsWith("error") && isOnConnectorBefore(304)) {
        happen(Event.RECONNECT); // Even bare, it is out of step after a batch has failed.
      }
    } else if (method == Method.CLOSE
        || (method == Method.CLEAR_BATCH && !isOnConnectorBefore(303))) {
      bindings.endBatch(slot, "error");
    }
    if (method == Method.CLEAR_PARAMETERS || (method == Method.CLOSE && outcome.isEmpty())) {
      bindings.clearParameters(slot);
    }
  }

  private void readParameters(int slot, Method method, Side.Action call)
      throws SQLException, Mismatch {
    bindings.setSpentStreamsAgain(slot, ours, judge);
    String outcome = ours.see(call);
    boolean isRefused = bindings.mayRefuse(slot, outcome);
    if (!isRefused) {
      String expected = bindings.judge(judge, slot, method, call);
      isRefused = isLostInAnotherWay(expected, outcome);
      requireSame(expected, isRefused ? expected : outcome);
    }
    bindings.ran(slot, method, outcome);
    if (isRefused && wasKilled) {
      happen(Event.RECONNECT); // Or one side could notice the loss before the other.
    } else if (isRefused) {
      call(slot, Method.CLEAR_PARAMETERS);
    } else if (method == Method.EXECUTE) {
      count(outcome);
    }
  }

  private void change(Object value, Object judges) throws SQLException {
    if (Kept.canChange(value) && bindings.mayChange(value)) {
      char letter = (char) ('k' + changes++ % 16);
      Kept.change(value, letter);
      Kept.change(judges, letter);
    }
  }

  private void finish() throws IOException, SQLException, Mismatch {
    where = "the end";
    both(done(Side::closeResult));
    both(side -> endTransaction(side, true));
    if (!wasKilled) {
      both(side -> Side.describe(side.connection.createStatement().executeQuery("SELECT 'alive'")));
    }
    ours.close();
    judge.close();
    where = "the kept values";
    both(Side::readKept);
    where = "the table";
    String table = tableOf(judge);
    requireSame(table, tableOf(ours));
    tally.programs++;
    tally.storedRows += (int) table.lines().count();
    tally.keptValues += ours.kept.size();
  }

  private static String endTransaction(Side side, boolean commits) throws SQLException {
    if (side.connection.getAutoCommit()) {
      return "none";
    } else if (commits) {
      side.connection.commit();
    } else {
      side.connection.rollback();
    }
    return "ended";
  }

  /** Returns once the server has closed both sides' connections. */
  private void kill() throws SQLException {
    try (Statement statement = admin.createStatement()) {
      for (List<Long> victims = connections(statement);
          !victims.isEmpty();
          victims = connections(statement)) {
        for (long id : victims) {
          try {
            statement.execute("KILL " + id);
          } catch (SQLException goneAlready) {
            // As it should be.
          }
        }
      }
    }
  }

  private static List<Long> connections(Statement statement) throws SQLException {
    List<Long> ids = new ArrayList<>();
    try (ResultSet rows = statement.executeQuery("SHOW PROCESSLIST")) {
      while (rows.next()) {
        if (String.valueOf(rows.getString("db")).matches("ours|judge")) {
          ids.add(rows.getLong(1));
        }
      }
    }
    return ids;
  }

  private void createTable(Side side, Setup setup) throws SQLException {
    try (Statement statement = admin.createStatement()) {
      statement.execute("CREATE DATABASE IF NOT EXISTS " + side.database + " CHARSET utf8mb4");
      statement.execute("DROP TABLE IF EXISTS " + side.database + ".t");
      statement.execute(setup.createTable().replace(" t ", " " + side.database + ".t "));
    }
  }

  private String tableOf(Side side) throws IOException, SQLException {
    try (Statement statement = admin.createStatement()) {
      return Side.describe(
          statement.executeQuery(
              "SELECT id, LENGTH(a), CRC32(a), LENGTH(b), CRC32(b), CONCAT(n), serial FROM "
                  + side.database
                  + ".t ORDER BY id"));
    }
  }

  private boolean isPrepared(int slot) {
    return judge.statements.containsKey(slot);
  }

  private boolean isOnConnectorBefore(int version) {
    return !setup.route().isMySql() && Route.connectorVersion() < version;
  }

  private boolean isLostInAnotherWay(String expected, String outcome) {
    return wasKilled
        && !expected.equals(outcome)
        && WHEN_KILLED.matcher(expected).matches()
        && WHEN_KILLED.matcher(outcome).matches();
  }

  private void count(String outcome) {
    tally.executions++;
    tally.failedExecutions += outcome.startsWith("error") ? 1 : 0;
  }

  private String both(Side.Action action) throws Mismatch {
    String outcome = ours.see(action);
    requireSame(judge.see(action), outcome);
    return outcome;
  }

  private void requireSame(String expected, String actual) throws Mismatch {
    if (!expected.equals(actual)) {
      throw new Mismatch(where, expected, actual);
    }
  }

  private static long valuesMade() {
    return NativeBlob.stats().getLiveBlobs() + NativeBlob.stats().getCollectedBlobs();
  }

  private static Side.Action done(Call call) {
    return side -> {
      call.on(side);
      return "";
    };
  }
}
