package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.sql.SQLXML;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.Calendar;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.Redactor;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Dialect;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Dialect.Cell;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;

/**
 * Recognizes one statement's stand-ins, and answers getters in their place.
 *
 * <p>The driver always answers first, from the stand-in. So it alone decides which getters a column
 * has, what they return and which errors they throw.
 */
public final class StandIns {
  /** No stand-in, as bytes or as text, is as long as this. */
  private static final int TOO_LONG = 256;

  private static final Redactor REDACTOR = new Redactor(StandIn::removeFrom);

  final Dialect dialect;
  private final Connection connection;
  private final Runnable onSecret;

  /** One for each socket that has served the statement. They outlast the values. */
  private volatile Set<String> secrets = Set.of();

  /** Whether there is a secret. Every getter asks, so it has a field of its own. */
  private volatile boolean exist;

  public StandIns(Connection connection, Dialect dialect, Runnable onSecret) {
    this.dialect = dialect;
    this.onSecret = onSecret;
    this.connection = connection;
  }

  public boolean exist() {
    return exist;
  }

  synchronized void learn(String secret) {
    if (!secrets.contains(secret)) {
      Set<String> more = new HashSet<>(secrets);
      more.add(secret);
      secrets = more;
      exist = true;
      onSecret.run();
    }
  }

  /**
   * Returns what {@code getter} would if its column held the real value.
   *
   * @param type what the getter must return
   * @param cell what the driver has in that column
   */
  @SuppressWarnings("unchecked") // Checked against type, of which T is the compile-time name.
  public <T extends @Nullable Object> T serve(
      @Nullable Downloads downloads, @Nullable Class<?> type, DriverCall<T> getter, Cell cell)
      throws SQLException {
    T answer = exist ? askDriver(getter) : getter.run();
    if (answer == null) {
      return answer;
    }
    if (answer instanceof SQLXML) {
      SQLXML lazy = dialect.lazyXml(form -> read(downloads, cell, form));
      if (lazy != null) {
        return (T) lazy;
      }
    }
    Class<?> wanted = type == null ? Object.class : type;
    String token = exist && mayBeStandIn(answer) ? tokenOf(cell) : null;
    if (token == null) {
      return (T) KeptValues.independentOfRow(answer, wanted, dialect);
    }
    DivertedValue value = downloads == null ? null : downloads.find(token);
    if (value == null) {
      throw new SQLNonTransientException(
          "The value was freed with its row or its result", SqlStates.FREED);
    }
    return (T) new RealValue(value, connection, dialect).inPlaceOf(answer, wanted);
  }

  private @Nullable Object read(@Nullable Downloads downloads, Cell cell, Class<?> form)
      throws SQLException {
    DriverCall<@Nullable Object> getter = () -> cell.as(form);
    return serve(downloads, form, getter, cell);
  }

  /** A number or a time depends on no more of a long value than the stand-in has. */
  private static boolean mayBeStandIn(Object answer) {
    if (answer instanceof String || answer instanceof byte[]) {
      int length = answer instanceof String ? ((String) answer).length() : ((byte[]) answer).length;
      return length >= StandIn.TOKEN / 2 && length < TOO_LONG;
    }
    return !(answer instanceof Number
        || answer instanceof Boolean
        || answer instanceof java.util.Date
        || answer instanceof Calendar
        || answer instanceof TemporalAccessor
        || answer instanceof TemporalAmount);
  }

  private @Nullable String tokenOf(Cell cell) throws SQLException {
    String text = dialect.peek(cell);
    if (text == null || text.length() < StandIn.TOKEN) {
      return null;
    }
    String token = text.substring(text.length() - StandIn.TOKEN);
    return secrets.contains(StandIn.secretOf(token)) ? token : null;
  }

  /** Drivers quote a value that they cannot convert. */
  private static <T extends @Nullable Object> T askDriver(DriverCall<T> getter)
      throws SQLException {
    try {
      return getter.run();
    } catch (SQLException e) {
      throw REDACTOR.redact(e);
    } catch (RuntimeException e) {
      throw REDACTOR.redact(e);
    }
  }
}
