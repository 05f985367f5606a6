package org.mariadb.jdbc.nativeblob.internal.jdbc.download;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.Closeable;
import java.io.InputStream;
import java.io.Reader;
import java.io.Serializable;
import java.io.StringWriter;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.NClob;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.CRC32;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.testing.Route;

/** All that a program sees of a connection, as lines that the bare driver's must equal. */
public final class Transcript {
  /**
   * Not Blob, for which the wrapper calls getBlob where MySQL's driver would refuse. Nor UUID,
   * which that driver makes of a long value's packet header.
   */
  private static final List<Class<?>> TYPES =
      List.of(
          Object.class,
          Serializable.class,
          CharSequence.class,
          Comparable.class,
          String.class,
          byte[].class,
          Clob.class,
          NClob.class,
          InputStream.class,
          Reader.class,
          Closeable.class,
          SQLXML.class,
          URL.class,
          Array.class,
          float[].class,
          Float[].class,
          Boolean.class,
          Byte.class,
          int.class,
          Double.class,
          BigDecimal.class,
          BigInteger.class,
          java.sql.Date.class,
          LocalDate.class,
          LocalTime.class,
          LocalDateTime.class,
          Instant.class,
          Duration.class,
          BitSet.class);

  final List<String> lines = new ArrayList<>();
  public final Random random;

  /** What the program is doing, to show beside a line that differs. */
  public String context = "";

  private Transcript(long seed) {
    random = new Random(seed);
  }

  public interface Program {
    void run(Connection connection, Transcript seen) throws Exception;
  }

  /** Runs a program on the bare driver and under direct loading, and requires the same outcome. */
  public static void assertAlike(Route route, String options, long seed, Program program)
      throws Exception {
    List<String> expected = of(route.bare(options), seed, program);
    List<String> actual = of(route.connectEagerly(options), seed, program);
    assertFalse(expected.isEmpty(), "the program saw nothing");
    for (int i = 0; i < Math.min(expected.size(), actual.size()); i++) {
      assertEquals(expected.get(i), actual.get(i), route + ", seed " + seed + ", line " + i);
    }
    assertEquals(expected.size(), actual.size());
  }

  private static List<String> of(Connection connection, long seed, Program program)
      throws Exception {
    Transcript seen = new Transcript(seed);
    try (connection) {
      program.run(connection, seen);
    }
    return seen.lines;
  }

  public void note(Object fact) throws Exception {
    lines.add(describe(fact) + " " + context);
  }

  /** Notes each column of each remaining row. */
  public void rows(ResultSet rows) throws Exception {
    while (rows.next()) {
      row(rows);
    }
    note("end");
  }

  void row(ResultSet rows) throws Exception {
    for (int column = rows.getMetaData().getColumnCount(); column > 0; column--) {
      note(rows.getObject(column));
    }
  }

  /** Notes every result of an execution, and the error that may end them. */
  public void results(Statement statement, DriverCall<Boolean> execution) throws Exception {
    try {
      for (boolean isRows = execution.run();
          isRows || statement.getUpdateCount() != -1;
          isRows = statement.getMoreResults()) {
        if (isRows) {
          rows(statement.getResultSet());
        } else {
          note(statement.getUpdateCount());
        }
      }
    } catch (SQLException e) {
      note(e.getSQLState() + " " + e.getErrorCode());
    }
  }

  /** Calls every getter that {@code api} has for the key, in a random order. */
  <T> void everyGetter(Class<T> api, T source, Object key, String what) throws Exception {
    Class<?> keyType = key instanceof String ? String.class : int.class;
    List<Call> calls = new ArrayList<>();
    for (Method method : api.getDeclaredMethods()) {
      Class<?>[] parameters = method.getParameterTypes();
      if (!method.getName().startsWith("get")
          || parameters.length == 0
          || parameters[0] != keyType) {
        continue;
      }
      if (parameters.length == 1) {
        calls.add(new Call(method, List.of(key)));
      } else if (parameters[1] == Class.class) {
        TYPES.forEach(type -> calls.add(new Call(method, List.of(key, type))));
      } else if (parameters[1] == Map.class) {
        calls.add(new Call(method, List.of(key, Map.of())));
      }
    }
    calls.sort(Comparator.comparing(Call::toString));
    Collections.shuffle(calls, random);
    for (Call call : calls) {
      lines.add(what + " " + call + ": " + outcome(call, source));
    }
  }

  private static String outcome(Call call, Object source) throws Exception {
    try {
      Object answer = call.method.invoke(source, call.arguments.toArray());
      if (Route.connectorVersion() < 305
          && (answer instanceof java.util.Date || answer instanceof TemporalAccessor)
          && source instanceof ResultSet rows
          && isLongText(rows, call.arguments.get(0))) {
        return "an error"; // These releases make a time of whatever digits they find in a text.
      }
      String value = describe(answer);
      return value + (source instanceof ResultSet rows && rows.wasNull() ? ", was null" : "");
    } catch (InvocationTargetException | SQLException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        assertFalse(String.valueOf(cause.getMessage()).contains("____"), cause::toString);
      }
      // Which error a long text gives as a number depends on the letters all through it.
      return "an error";
    }
  }

  private static boolean isLongText(ResultSet rows, Object key) throws SQLException {
    return rows.getString(key instanceof String label ? rows.findColumn(label) : (int) key).length()
        > 40;
  }

  private static String describe(Object value) throws Exception {
    if (value instanceof Clob clob) {
      return "Clob " + describe(clob.getCharacterStream());
    } else if (value instanceof Blob blob) {
      return "Blob " + blob.length() + " " + describe(blob.getBinaryStream());
    } else if (value instanceof InputStream in) {
      return "stream " + describe(in.readAllBytes());
    } else if (value instanceof Reader reader) {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return "reader " + describe(text.toString());
    } else if (value instanceof SQLXML xml) {
      return "XML " + describe(xml.getString()) + describe(xml.getCharacterStream());
    } else if (value instanceof Array array) {
      return "Array " + describe(array.getArray());
    } else if (value instanceof byte[] bytes) {
      CRC32 checksum = new CRC32();
      checksum.update(bytes);
      return bytes.length + " bytes, CRC " + checksum.getValue();
    } else if (value instanceof String text && text.length() > 40) {
      return text.length() + " chars, hash " + text.hashCode();
    } else if (value != null && value.getClass().isArray()) {
      return describe(Arrays.deepToString(new Object[] {value}));
    }
    return value == null ? "null" : value.getClass().getSimpleName() + " " + value;
  }

  private record Call(Method method, List<Object> arguments) {
    @Override
    public String toString() {
      return method.getName() + arguments;
    }
  }
}
