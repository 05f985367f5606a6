package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Trait;

/**
 * The diverted values of one execution of a statement. Each is kept for as long as the application
 * can reach its row. Thread-safe: another statement's thread may be the one that reads them in.
 */
public final class Downloads {
  /** Stands for a result, and holds what may be OUT parameters. */
  private static final int PARAMETERS = -1;

  private final StandIns standIns;
  private final boolean hasParameters;

  /** Whether rows may go on arriving after the statement has returned. */
  public final boolean hasFetchSize;

  private final NavigableMap<Long, ValueBlock> bySerial = new TreeMap<>();
  private final Map<Integer, Deque<ValueBlock>> byResult = new HashMap<>();

  /** Results from this one on have not been handed out yet. */
  private int firstUnseen;

  private final BitSet open = new BitSet();
  private boolean isFinished;
  private boolean hasDiverted;

  // While a streamed result is in next(): its number, and how many of its rows that leaves behind.
  private int advancingResult;
  private long rowsLeftBehind;

  public Downloads(StandIns standIns, boolean hasParameters, boolean hasFetchSize) {
    this.hasFetchSize = hasFetchSize;
    this.standIns = standIns;
    this.hasParameters = hasParameters;
  }

  /** The driver has dropped the answers to the queries that it replayed before this one. */
  public void querySent() {
    if (standIns.dialect.has(Trait.REPLAYS)) {
      synchronized (this) {
        byResult.values().forEach(blocks -> blocks.forEach(this::free));
        byResult.clear();
      }
    }
  }

  /** Returns the block that is to take the value's bytes, or null to have them skipped. */
  public synchronized @Nullable ValueBlock receive(IncomingValue value) {
    hasDiverted = true;
    standIns.learn(value.secret);
    freeRowsLeftBehind();
    // OUT parameters come as a result of one row, which nothing on the wire tells from others.
    int result = hasParameters && value.row == 0 ? PARAMETERS : value.result;
    if (!isReachable(result)) {
      return null;
    }
    Deque<ValueBlock> blocks = byResult.computeIfAbsent(result, unused -> new ArrayDeque<>());
    ValueBlock last = blocks.peekLast();
    if (last == null || !last.take(value)) {
      last = new ValueBlock(value, last);
      blocks.add(last);
      bySerial.put(value.serial, last);
    }
    return last;
  }

  synchronized @Nullable DivertedValue find(String token) throws SQLException {
    Map.Entry<Long, ValueBlock> block = bySerial.floorEntry(StandIn.serialOf(token));
    return block == null ? null : block.getValue().find(token);
  }

  public synchronized boolean hasDiverted() {
    return hasDiverted;
  }

  /** Whether a value that is still on its way could be read. */
  public synchronized boolean mayReceive() {
    return !isFinished || !open.isEmpty();
  }

  public synchronized void opened(int result) {
    open.set(result);
    movedTo(result + 1);
  }

  public synchronized void closed(int result) {
    open.clear(result);
    freeUnreachable();
  }

  public synchronized void movedTo(int result) {
    firstUnseen = Math.max(firstUnseen, result);
    freeUnreachable();
  }

  /** The statement has moved on, so only results that are open remain. */
  public synchronized void finish() {
    isFinished = true;
    freeUnreachable();
  }

  /**
   * Has the next value that arrives free the first {@code rows} rows of a streamed result. Until it
   * fetches again, Connector/J can go back to those that it has.
   */
  public synchronized void advancing(int result, long rows) {
    advancingResult = result;
    rowsLeftBehind = rows;
  }

  private void freeRowsLeftBehind() {
    Deque<ValueBlock> values = byResult.get(advancingResult);
    while (values != null && !values.isEmpty() && values.element().lastRow() < rowsLeftBehind) {
      free(values.remove());
    }
  }

  private boolean isReachable(int result) {
    return result == PARAMETERS
        ? mayReceive()
        : open.get(result) || (!isFinished && result >= firstUnseen);
  }

  private void freeUnreachable() {
    if (!hasDiverted) {
      return;
    }
    for (var each = byResult.entrySet().iterator(); each.hasNext(); ) {
      Map.Entry<Integer, Deque<ValueBlock>> result = each.next();
      if (!isReachable(result.getKey())) {
        result.getValue().forEach(this::free);
        each.remove();
      }
    }
  }

  private void free(ValueBlock block) {
    bySerial.remove(block.firstSerial(), block);
    block.free();
  }
}
