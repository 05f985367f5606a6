package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.mariadb.jdbc.testing.SqlAssertions.assertNativeBlob;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Reader;
import java.io.Writer;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.ConnectionBuilder;
import java.sql.DatabaseMetaData;
import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.RowIdLifetime;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.logging.Logger;
import java.util.stream.Stream;
import javax.sql.DataSource;
import javax.sql.rowset.serial.SerialBlob;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.mariadb.jdbc.MariaDbClob;
import org.mariadb.jdbc.nativeblob.NativeBlobDataSource;
import org.mariadb.jdbc.testing.Bytes;
import org.mariadb.jdbc.testing.Database;

/** Calls every method of every wrapped interface on a driver that only records what it is asked. */
@Tag("server")
class DelegationTest {
  private static final Set<Class<?>> WRAPPED =
      Set.of(
          Connection.class,
          ConnectionBuilder.class,
          DatabaseMetaData.class,
          Statement.class,
          PreparedStatement.class,
          CallableStatement.class,
          ResultSet.class);

  private record Call(Method method, List<Object> arguments) {}

  /** Stands for one object of the driver. */
  private static final class Recorder implements InvocationHandler {
    final List<Call> calls = new ArrayList<>();
    Object answer;
    Throwable failure;

    @Override
    public Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
      calls.add(new Call(method, arguments == null ? List.of() : Arrays.asList(arguments)));
      if (failure != null) {
        throw failure;
      }
      return answer;
    }
  }

  @TestFactory
  Stream<DynamicTest> everyMethodArrivesOnce() {
    return Stream.concat(Stream.of(DataSource.class), WRAPPED.stream())
        .filter(type -> type != ConnectionBuilder.class)
        .map(type -> dynamicTest(type.getSimpleName(), () -> checkEveryMethod(type)));
  }

  private static void checkEveryMethod(Class<?> type) throws Exception {
    for (Method method : type.getMethods()) {
      if (!Modifier.isStatic(method.getModifiers()) && !method.getName().equals("createBlob")) {
        checkResult(type, method, sample(method.getReturnType(), 9));
        if (method.getReturnType() == boolean.class) {
          checkResult(type, method, false);
        } else if (!method.getReturnType().isPrimitive() && type != DataSource.class) {
          checkResult(type, method, null);
        }
        checkFailure(type, method);
      }
    }
  }

  private static void checkResult(Class<?> type, Method method, Object answer) throws Exception {
    Recorder driver = new Recorder();
    driver.answer = answer;
    Object[] arguments = arguments(method);
    Object result = method.invoke(wrap(type, driver), arguments);

    assertEquals(List.of(new Call(method, Arrays.asList(arguments))), driver.calls);
    if (answer != null && WRAPPED.contains(method.getReturnType())) {
      assertEquals(
          JdbcWrapper.class.getPackage(), result.getClass().getPackage(), method::toString);
      assertFalse(Proxy.isProxyClass(result.getClass()), method::toString);
    } else {
      assertEquals(answer, result, method::toString);
    }
  }

  private static void checkFailure(Class<?> type, Method method) throws Exception {
    Recorder driver = new Recorder();
    driver.failure =
        method.getExceptionTypes().length == 0
            ? new IllegalStateException()
            : (Throwable) method.getExceptionTypes()[0].getConstructor().newInstance();
    Object wrapper = wrap(type, driver);
    Object[] arguments = arguments(method);
    Exception thrown =
        assertThrows(InvocationTargetException.class, () -> method.invoke(wrapper, arguments));
    assertSame(driver.failure, thrown.getCause(), method::toString);
  }

  @Test
  void aConnectionBuilderBuildsAWrappedConnection() throws SQLException {
    Recorder last = new Recorder();
    last.answer = sample(Connection.class, 0);
    Recorder first = new Recorder();
    first.answer = proxy(ConnectionBuilder.class, last);
    ConnectionBuilder builder =
        new ConnectionBuilderWrapper(proxy(ConnectionBuilder.class, first), Wrappers::wrap);
    assertInstanceOf(ConnectionWrapper.class, builder.user("me").build());
    assertEquals(List.of("me"), first.calls.get(0).arguments());
  }

  @Test
  void oneResultSetOfTheDriverHasOneWrapper() throws SQLException {
    Recorder driver = new Recorder();
    driver.answer = sample(ResultSet.class, 0);
    Statement statement = (Statement) wrap(Statement.class, driver);
    ResultSet first = statement.executeQuery("");
    assertSame(first, statement.getResultSet());
    driver.answer = sample(ResultSet.class, 0);
    assertNotSame(first, statement.getResultSet());
  }

  @Test
  void plainGetObjectLeavesAClobThatIsAlsoABlob() throws SQLException {
    Recorder driver = new Recorder();
    driver.answer = new MariaDbClob(Bytes.of("text"));
    try (Connection connection = Database.H2.wrapped()) {
      ResultSet row =
          new ResultSetWrapper(
              (ConnectionWrapper) connection, null, proxy(ResultSet.class, driver), null);
      assertSame(driver.answer, row.getObject(1));
      driver.answer = new SerialBlob(Bytes.of("bytes"));
      assertNativeBlob(Bytes.of("bytes"), row.getObject(1, Object.class));
    }
  }

  /** The owner is a connection of an unknown driver, whose blobs pass untouched. */
  private static Object wrap(Class<?> type, Recorder recorder) {
    Object driver = proxy(type, recorder);
    ConnectionWrapper owner = Wrappers.wrap((Connection) sample(Connection.class, 0));
    return switch (type.getSimpleName()) {
      case "DataSource" -> new NativeBlobDataSource((DataSource) driver);
      case "Connection" -> Wrappers.wrap((Connection) driver);
      case "DatabaseMetaData" -> owner.wrap((DatabaseMetaData) driver);
      case "ResultSet" -> new ResultSetWrapper(owner, null, (ResultSet) driver, null);
      default -> owner.wrapInternal((Statement) driver);
    };
  }

  private static Object[] arguments(Method method) {
    Class<?>[] types = method.getParameterTypes();
    Object[] arguments = new Object[types.length];
    Arrays.setAll(arguments, i -> sample(types[i], i + 1));
    return arguments;
  }

  /** Returns a value that differs with {@code seed}, so that swapped arguments show. */
  private static Object sample(Class<?> type, int seed) {
    if (type.isInterface()) {
      return proxy(
          type,
          (proxy, method, arguments) ->
              switch (method.getName()) {
                case "equals" -> proxy == arguments[0];
                default -> sample(method.getReturnType(), seed);
              });
    }
    if (type.isArray()) {
      return Array.newInstance(type.getComponentType(), seed);
    }
    return switch (type.getSimpleName()) {
      case "void" -> null;
      case "boolean" -> seed % 2 == 1;
      case "byte" -> (byte) seed;
      case "short" -> (short) seed;
      case "int" -> seed;
      case "long" -> (long) seed;
      case "float" -> (float) seed;
      case "double" -> (double) seed;
      case "String", "Object" -> "sample " + seed;
      case "Class" -> String.class;
      case "BigDecimal" -> BigDecimal.valueOf(seed);
      case "Date" -> new Date(seed);
      case "Time" -> new Time(seed);
      case "Timestamp" -> new Timestamp(seed);
      case "Calendar" -> Calendar.getInstance();
      case "InputStream" -> InputStream.nullInputStream();
      case "Reader" -> Reader.nullReader();
      case "PrintWriter" -> new PrintWriter(Writer.nullWriter());
      case "Properties" -> new Properties();
      case "URL" -> Object.class.getResource("Object.class");
      case "Logger" -> Logger.getGlobal();
      case "SQLWarning" -> new SQLWarning();
      case "RowIdLifetime" -> RowIdLifetime.ROWID_VALID_OTHER;
      default -> throw new AssertionError("No sample of " + type);
    };
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    ClassLoader loader = DelegationTest.class.getClassLoader();
    return type.cast(Proxy.newProxyInstance(loader, new Class<?>[] {type}, handler));
  }
}
