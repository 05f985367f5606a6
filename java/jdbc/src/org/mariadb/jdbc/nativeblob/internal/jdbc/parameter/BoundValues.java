package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.sql.BatchUpdateException;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;

/**
 * Our values among a statement's parameters or a row's updates.
 *
 * <p>Left to themselves, drivers send a spent stream as an empty value, or drop the connection when
 * a freed one fails in the middle of a packet. So each value is checked, and if need be bound
 * again, before the driver starts to send.
 */
public final class BoundValues {
  private final Map<Object, BoundValue> current = new HashMap<>();
  private final List<Map.Entry<BoundValue, Long>> batchWithLengths = new ArrayList<>();

  /**
   * Keys whose parameter may have been overwritten under its other key. JDBC has no way to match a
   * name with an index, and binding such a value again could undo the newer value.
   */
  private final Set<Object> doubtful = new HashSet<>();

  public void put(BoundValue bound) {
    forget(bound.key());
    current.put(normalize(bound.key()), bound);
  }

  public void forget(Object indexOrName) {
    Object key = normalize(indexOrName);
    current.remove(key);
    doubtful.remove(key);
    for (Object other : current.keySet()) {
      if (other instanceof String != key instanceof String) {
        doubtful.add(other);
      }
    }
  }

  public void forgetAll() {
    current.clear();
    doubtful.clear();
  }

  /** Makes the driver's parameters fit to send once, or throws. */
  public void prepareToSend() throws SQLException {
    for (Map.Entry<Object, BoundValue> entry : current.entrySet()) {
      BoundValue bound = entry.getValue();
      if (bound.isStale()) {
        if (doubtful.contains(entry.getKey())) {
          throw new SQLNonTransientException(
              "Set the " + bound.describe() + " again, or do not mix parameter names and indexes",
              SqlStates.WRONG_SEQUENCE);
        }
        entry.setValue(bound.bindAgain());
      }
      entry.getValue().markSent();
    }
  }

  public void addedToBatch() throws SQLException {
    for (BoundValue bound : current.values()) {
      batchWithLengths.add(Map.entry(bound, bound.length()));
    }
  }

  public void checkBatch() throws BatchUpdateException {
    try {
      for (Map.Entry<BoundValue, Long> entry : batchWithLengths) {
        entry.getKey().checkBatchEntry(entry.getValue());
      }
    } catch (SQLException e) {
      throw new BatchUpdateException(e.getMessage(), e.getSQLState(), new int[0], e);
    }
  }

  public void forgetBatch() {
    batchWithLengths.clear();
  }

  private static Object normalize(Object key) {
    return key instanceof String ? ((String) key).toLowerCase(Locale.ROOT) : key;
  }
}
