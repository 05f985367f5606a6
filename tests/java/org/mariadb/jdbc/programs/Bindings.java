package org.mariadb.jdbc.programs;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.sql.Clob;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.mariadb.jdbc.NativeClob;
import org.mariadb.jdbc.programs.Step.Method;
import org.mariadb.jdbc.programs.Value.Kind;

/**
 * Follows a program's parameters, and allows for the listed differences in how they are read. It
 * gives the judge the value that the manual promises or, where that is unknown, has a step left
 * out.
 */
final class Bindings {
  /** One parameter. {@code value} is null if the program has read it from a result. */
  static final class Binding {
    final Setter setter;
    final Value value;
    final int length;
    final Object ours;
    final Object judges;
    boolean hasRun;
    boolean gotWholeStream;

    Binding(Setter setter, Value value, int length, Object ours, Object judges) {
      this.setter = setter;
      this.value = value;
      this.length = length;
      this.ours = ours;
      this.judges = judges;
    }

    boolean isStream() {
      return value != null && value.kind().isStream();
    }
  }

  /** What has become of one stream. */
  private static final class Stream {
    boolean wasRead;
    boolean wasInFailure;

    /** Why the two sides' streams may now stand at different places, or null. */
    Difference isOutOfStep;
  }

  private final Setup setup;
  private final Contender contender;
  private final Tally tally;
  private final Map<Integer, Map<Integer, Binding>> bound = new HashMap<>();
  private final Map<Integer, List<Binding>> batched = new HashMap<>();
  private final Map<Value, Stream> streams = new HashMap<>();

  Bindings(Setup setup, Contender contender, Tally tally) {
    this.setup = setup;
    this.contender = contender;
    this.tally = tally;
  }

  /** With null, notes that the parameter has a small value. */
  void put(int slot, int index, Binding binding) {
    parameters(slot).compute(index, (key, old) -> binding);
  }

  void clearParameters(int slot) {
    parameters(slot).clear();
  }

  /** The statement's batch has ended, and {@code succeeded} if all of it was sent. */
  void endBatch(int slot, String outcome) {
    noteOutcome(batch(slot), outcome);
    batch(slot).clear();
  }

  void endAll() {
    List.copyOf(batched.keySet()).forEach(slot -> endBatch(slot, "error"));
    bound.clear();
  }

  /** Only what we copy at {@code addBatch} is promised to stay as it was. */
  boolean mayChange(Object ours) {
    boolean isCopied =
        contender.readsStreams(setup)
            && !(ours instanceof byte[] bytes && bytes.length < setup.threshold());
    boolean isPending =
        batched.values().stream().flatMap(List::stream).anyMatch(it -> it.ours == ours);
    boolean isOpenedAtOnce =
        bound.values().stream()
            .flatMap(it -> it.values().stream())
            .anyMatch(it -> it.ours == ours && it.setter == Setter.NATIONAL);
    return (isCopied || !isPending) && !isOpenedAtOnce && !setup.replays();
  }

  /** Whether the two sides would read the same from the statement's streams. */
  boolean mayRun(int slot) {
    for (Binding binding : parameters(slot).values()) {
      if (!binding.isStream() || isRepeated(binding)) {
        continue;
      }
      Stream stream = streamOf(binding);
      boolean isPending =
          batched.values().stream()
              .flatMap(List::stream)
              .anyMatch(it -> binding.value.equals(it.value));
      boolean isShared = stream.wasRead || isBoundTwice(slot, binding);
      Difference obstacle =
          isPending
              ? Difference.STREAM_IS_READ_AT_ADD_BATCH
              : isShared && stream.isOutOfStep == null ? whyNotShared(binding) : stream.isOutOfStep;
      if (obstacle != null) {
        tally.allow(obstacle);
        return false;
      }
      boolean overrunsReader =
          !setup.route().isMySql() && binding.value.kind().isText() && isCut(binding);
      if ((binding.value.kind().fails() || overrunsReader) && !isOurs(binding)) {
        return false; // How much a driver has sent by then is its own affair.
      }
    }
    return true;
  }

  /** A stream that has run and is not repeated is set anew, which the two sides must take alike. */
  void setSpentStreamsAgain(int slot, Side ours, Side judge) {
    parameters(slot)
        .forEach(
            (index, it) -> {
              if (it.isStream() && it.hasRun && !isRepeated(it)) {
                ours.see(side -> give(side, slot, index, it, it.ours));
                judge.see(side -> give(side, slot, index, it, it.judges));
                it.hasRun = false;
              }
            });
  }

  /** Whether the manual lets us refuse the statement so, where the bare driver would run it. */
  boolean mayRefuse(int slot, String outcome) {
    for (Binding binding : parameters(slot).values()) {
      if (binding.isStream()
          && binding.value.kind().fails()
          && outcome.matches("error (58030|HY010).*")) {
        tally.allow(Difference.SOURCE_FAILS);
        return true;
      }
      boolean isTooLongToRewind =
          binding.isStream()
              && binding.value.kind() == Kind.BUFFERED_STREAM
              && binding.value.length() > 1 << 20;
      if (binding.isStream()
          && (streamOf(binding).wasInFailure || isTooLongToRewind || isBoundTwice(slot, binding))
          && outcome.startsWith("error HY010")) {
        tally.allow(Difference.STREAM_IS_SPENT);
        return true;
      }
    }
    return false;
  }

  /** Has the judge make a call that reads the parameters, with the values that we promise. */
  String judge(Side judge, int slot, Method method, Side.Action call) {
    Map<Integer, Binding> replaced = new TreeMap<>();
    parameters(slot)
        .forEach(
            (index, it) ->
                judge.see(
                    side -> {
                      Object promised = promised(it, method);
                      if (promised != null) {
                        replaced.put(index, it);
                        Setter setter =
                            promised instanceof String && isOurs(it) ? Setter.USUAL : it.setter;
                        setter.set(side.statements.get(slot), index, promised, it.length);
                      } else if (isOurs(it)
                          && !(it.setter == Setter.NATIONAL && it.judges instanceof Clob)) {
                        // MySQL's driver may refuse LOBs that were set for different executions.
                        give(side, slot, index, it, it.judges);
                      }
                      return "";
                    }));
    String outcome = judge.see(call);
    replaced.forEach((index, it) -> judge.see(side -> give(side, slot, index, it, it.judges)));
    return outcome;
  }

  void ran(int slot, Method method, String outcome) {
    List<Binding> all = List.copyOf(parameters(slot).values());
    for (Binding binding : all) {
      if (binding.isStream() && !binding.hasRun) {
        binding.hasRun = true;
        binding.gotWholeStream = !streamOf(binding).wasRead;
        streamOf(binding).wasRead = true;
        if (isReadAhead(binding)) {
          streamOf(binding).isOutOfStep = Difference.STREAM_IS_NOT_READ_AHEAD;
        }
      }
    }
    noteOutcome(all, outcome);
    if (method == Method.ADD_BATCH && !outcome.startsWith("error")) {
      batch(slot).addAll(all);
    }
  }

  /** Returns what the judge gets in the value's place, or null if it needs no help. */
  private Object promised(Binding binding, Method method) throws IOException, SQLException {
    boolean isBatch = method == Method.ADD_BATCH;
    // To measure a batch, MySQL's driver reads each stream, and then sends what is left.
    boolean isReadTwice =
        isBatch
            && setup.route().isMySql()
            && setup.has("rewriteBatchedStatements=true")
            && binding.isStream();
    boolean isText = binding.judges instanceof Clob || binding.judges instanceof Reader;
    if (!isOurs(binding)) {
      boolean isString =
          setup.route().isMySql()
              && binding.judges instanceof NativeClob clob
              && clob.length() <= 1 << 20;
      return isString ? Kept.text(((Clob) binding.judges).getCharacterStream()) : null;
    } else if (isText
        && (isReadTwice
            || convertsText()
            || (setup.route().isMySql()
                && binding.setter == Setter.NATIONAL
                && !binding.isStream()))) {
      tally.allow(Difference.TEXT_IS_CONVERTED);
      if (!binding.isStream()) {
        return Kept.text(((Clob) binding.judges).getCharacterStream());
      }
      streamOf(binding).isOutOfStep = Difference.TEXT_IS_CONVERTED;
      String text = binding.value.text();
      return isCut(binding) ? text.substring(0, binding.length) : text;
    } else if (isText && binding.isStream() && isReadAhead(binding)) {
      tally.allow(
          Difference.STREAM_IS_NOT_READ_AHEAD); // Which, for a reader, ends in an exception.
      return new StringReader(binding.value.text().substring(0, binding.length));
    } else if (isRepeated(binding) || isReadTwice) {
      Difference why =
          isReadTwice ? Difference.STREAM_IS_READ_AT_ADD_BATCH : Difference.STREAM_IS_REPEATED;
      tally.allow(why);
      streamOf(binding).isOutOfStep = why;
      Value value = binding.value;
      return new Value(
              value.id(),
              isText ? Kind.STRING_READER : Kind.ARRAY_STREAM,
              value.alphabet(),
              value.length())
          .open();
    } else if (isBatch && Kept.canChange(binding.judges)) {
      tally.allow(Difference.BATCH_TAKES_COPIES);
      return Kept.copy(binding.judges);
    }
    return null;
  }

  private Difference whyNotShared(Binding binding) {
    if (isReadAhead(binding)
        || bound.values().stream()
            .flatMap(it -> it.values().stream())
            .anyMatch(it -> binding.value.equals(it.value) && isReadAhead(it))) {
      return Difference.STREAM_IS_NOT_READ_AHEAD;
    }
    if (setup.route().isMySql() && setup.has("rewriteBatchedStatements=true")) {
      return Difference.STREAM_IS_READ_AT_ADD_BATCH;
    }
    return binding.value.kind().isText() && convertsText() ? Difference.TEXT_IS_CONVERTED : null;
  }

  private void noteOutcome(List<Binding> bindings, String outcome) {
    for (Binding binding : bindings) {
      if (binding.isStream() && outcome.startsWith("error")) {
        streamOf(binding).wasInFailure = true;
        if (outcome.equals(Side.LOST) && isCut(binding)) {
          streamOf(binding).isOutOfStep =
              Difference.STREAM_IS_SPENT; // Each side may or may not have read its part.
        }
      }
    }
  }

  private boolean isRepeated(Binding binding) {
    return binding.hasRun && binding.gotWholeStream && isOurs(binding);
  }

  private boolean isBoundTwice(int slot, Binding binding) {
    return parameters(slot).values().stream().filter(it -> binding.value.equals(it.value)).count()
        > 1;
  }

  private boolean isReadAhead(Binding binding) {
    return !setup.route().isMySql() && isOurs(binding) && isCut(binding);
  }

  private boolean isCut(Binding binding) {
    return binding.length != Setter.WHOLE
        && binding.length < binding.value.length()
        && !setup.has("useStreamLengthsInPrepStmts=false");
  }

  private boolean convertsText() {
    return setup.route().isMySql() && !setup.isPlain();
  }

  /** National text is left to the driver, unless the connection has UTF-8. */
  private boolean isOurs(Binding binding) {
    boolean isText = binding.judges instanceof Clob || binding.judges instanceof Reader;
    return contender.readsStreams(setup)
        && !(isText && binding.setter == Setter.NATIONAL && setup.has("characterEncoding=Cp1252"));
  }

  private static String give(Side side, int slot, int index, Binding binding, Object value)
      throws SQLException {
    PreparedStatement statement = side.statements.get(slot);
    binding.setter.set(statement, index, value, binding.length);
    return "";
  }

  private Stream streamOf(Binding binding) {
    return streams.computeIfAbsent(binding.value, value -> new Stream());
  }

  private Map<Integer, Binding> parameters(int slot) {
    return bound.computeIfAbsent(slot, key -> new TreeMap<>());
  }

  private List<Binding> batch(int slot) {
    return batched.computeIfAbsent(slot, key -> new ArrayList<>());
  }
}
