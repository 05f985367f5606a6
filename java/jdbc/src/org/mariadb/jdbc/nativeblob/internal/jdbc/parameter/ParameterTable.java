package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.socket.Uploads;

/**
 * Those of a statement's parameters, or of a row's updates, that need more than a call of the
 * driver's setter. One rule holds for all:
 *
 * <ul>
 *   <li>A value is read when the statement runs, or at {@code addBatch}, before anything is sent.
 *   <li>What was read is kept until that execution or batch ends.
 *   <li>A stream can be read only once, so its copy is kept until its parameter is set again or
 *       cleared.
 * </ul>
 */
public final class ParameterTable {
  /** Has the driver send commands that may have the tokens of {@code uploads}. */
  public interface Run<T> {
    T with(@Nullable Uploads uploads) throws SQLException;
  }

  private final Map<Integer, Parameter> byIndex = new TreeMap<>();
  private final Map<String, Parameter> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final SpentStreams spentStreams = new SpentStreams();
  private @Nullable Snapshots batch;

  public void put(int index, Parameter parameter) throws SQLException {
    parameter.show();
    forget(index);
    byIndex.put(index, parameter);
  }

  public void put(String name, Parameter parameter) throws SQLException {
    parameter.show();
    forget(name);
    byName.put(name, parameter);
  }

  /** The driver has been given another value. */
  public void forget(int index) {
    replaced(byIndex.remove(index), byName);
  }

  public void forget(String name) {
    replaced(byName.remove(name), byIndex);
  }

  public void clear() {
    all().forEach(Parameter::release);
    byIndex.clear();
    byName.clear();
    spentStreams.dropContent();
  }

  public <T> T execute(Run<T> run) throws SQLException {
    try (Snapshots snapshots = new Snapshots(false, spentStreams)) {
      return withBound(snapshots, () -> run.with(snapshots.uploads()));
    }
  }

  /** For a row's updates. The driver forgets them once they are sent, so none is given back. */
  public void sendOnce(DriverCall.Action send) throws SQLException {
    try (Snapshots snapshots = new Snapshots(false, spentStreams)) {
      for (Parameter parameter : all()) {
        parameter.bind(snapshots);
      }
      send.run();
    }
  }

  public void addBatch(DriverCall.Action add) throws SQLException {
    batch = batch != null ? batch : new Snapshots(true, spentStreams);
    withBound(
        batch,
        () -> {
          add.run();
          return true;
        });
  }

  /** {@link #clearBatch} must follow, once the driver has dropped its entries. */
  public <T> T executeBatch(Run<T> run) throws SQLException {
    all().forEach(Parameter::batchHasRun);
    T counts = run.with(batch == null ? null : batch.uploads());
    if (batch != null) {
      batch.hasSucceeded = true;
    }
    return counts;
  }

  public void clearBatch() {
    if (batch != null) {
      batch.close();
      batch = null;
    }
  }

  /** Whether the driver's batch has tokens in place of values. */
  public boolean hasTokens() {
    return batch != null && batch.uploads() != null;
  }

  /** Gives the driver the real values, for an application that has unwrapped the statement. */
  public void handOver() throws SQLException {
    for (Iterator<Parameter> each = byIndex.values().iterator(); each.hasNext(); ) {
      if (!each.next().handOver()) {
        each.remove();
      }
    }
  }

  private <T> T withBound(Snapshots snapshots, DriverCall<T> call) throws SQLException {
    List<Parameter> parameters = all();
    boolean wasTaken = false;
    try {
      for (Parameter parameter : parameters) {
        parameter.bind(snapshots);
      }
      T result = call.run();
      wasTaken = true;
      return result;
    } finally {
      snapshots.endEntry(wasTaken);
      for (Parameter parameter : parameters) {
        try {
          parameter.unbind();
        } catch (SQLException closedOrFreed) {
          // The error that matters is on its way, and the next execution binds it anew.
        }
      }
    }
  }

  /** In the order in which the drivers read streams. */
  private List<Parameter> all() {
    List<Parameter> all = new ArrayList<>(byIndex.values());
    all.addAll(byName.values());
    return all;
  }

  private static void replaced(@Nullable Parameter old, Map<?, Parameter> underOtherKeys) {
    if (old != null) {
      old.release();
    }
    underOtherKeys.values().forEach(it -> it.isDoubtful = true);
  }
}
