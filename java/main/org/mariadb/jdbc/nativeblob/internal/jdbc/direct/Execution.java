package org.mariadb.jdbc.nativeblob.internal.jdbc.direct;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.wire.DivertedValue;
import org.mariadb.jdbc.nativeblob.internal.jdbc.wire.Recipient;

/**
 * The diverted values of one execution of a statement. Each is kept for as long as the application
 * can reach its row. Thread-safe: another statement's thread may be the one that reads them in.
 */
final class Execution extends Recipient {
  /** Stands for a result, and holds what may be OUT parameters. */
  private static final int PARAMETERS = -1;

  private final StandIns standIns;
  private final boolean hasParameters;

  /** Whether rows may go on arriving after the statement has returned. */
  final boolean hasFetchSize;

  private final Map<String, DivertedValue> byToken = new HashMap<>();
  private final Map<Integer, Deque<DivertedValue>> byResult = new HashMap<>();

  /** Results from this one on have not been handed out yet. */
  private int firstUnseen;

  private final BitSet open = new BitSet();
  private boolean isFinished;
  private boolean hasDiverted;

  // While a streamed result is in next(): its number, and how many of its rows that leaves behind.
  private int advancingResult;
  private long rowsLeftBehind;

  Execution(Object connection, StandIns standIns, boolean hasParameters, boolean hasFetchSize) {
    super(connection);
    this.hasFetchSize = hasFetchSize;
    this.standIns = standIns;
    this.hasParameters = hasParameters;
  }

  @Override
  protected synchronized void receive(DivertedValue value) {
    hasDiverted = true;
    String token = value.token();
    standIns.learn(token);
    freeRowsLeftBehind();
    // OUT parameters come as a result of one row, which nothing on the wire tells from others.
    int result = hasParameters && value.row == 0 ? PARAMETERS : value.result;
    if (isReachable(result)) {
      byToken.put(token, value);
      byResult.computeIfAbsent(result, unused -> new ArrayDeque<>()).add(value);
    } else {
      value.free();
    }
  }

  synchronized @Nullable DivertedValue find(String token) {
    return byToken.get(token);
  }

  synchronized boolean hasDiverted() {
    return hasDiverted;
  }

  /** Whether a value that is still on its way could be read. */
  synchronized boolean mayReceive() {
    return !isFinished || !open.isEmpty();
  }

  synchronized void opened(int result) {
    open.set(result);
    movedTo(result + 1);
  }

  synchronized void closed(int result) {
    open.clear(result);
    freeUnreachable();
  }

  synchronized void movedTo(int result) {
    firstUnseen = Math.max(firstUnseen, result);
    freeUnreachable();
  }

  /** The statement has moved on, so only results that are open remain. */
  synchronized void finish() {
    isFinished = true;
    freeUnreachable();
  }

  /**
   * Has the next value that arrives free the first {@code rows} rows of a streamed result. Until it
   * fetches again, Connector/J can go back to those that it has.
   */
  synchronized void advancing(int result, long rows) {
    advancingResult = result;
    rowsLeftBehind = rows;
  }

  private void freeRowsLeftBehind() {
    Deque<DivertedValue> values = byResult.get(advancingResult);
    while (values != null && !values.isEmpty() && values.element().row < rowsLeftBehind) {
      free(values.remove());
    }
  }

  private boolean isReachable(int result) {
    if (result == PARAMETERS) {
      return !isFinished || !open.isEmpty();
    }
    return open.get(result) || (!isFinished && result >= firstUnseen);
  }

  private void freeUnreachable() {
    if (!hasDiverted) {
      return;
    }
    for (var each = byResult.entrySet().iterator(); each.hasNext(); ) {
      Map.Entry<Integer, Deque<DivertedValue>> result = each.next();
      if (!isReachable(result.getKey())) {
        result.getValue().forEach(this::free);
        each.remove();
      }
    }
  }

  private void free(DivertedValue value) {
    byToken.remove(value.token());
    value.free();
  }
}
