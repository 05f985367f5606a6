package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.ConnectionBuilder;
import java.sql.ResultSet;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.mariadb.jdbc.nativeblob.NativeBlobDataSource;
import org.mariadb.jdbc.testing.Database;
import org.mariadb.jdbc.testing.Table;

/** Scripting languages and pools call a method through the object's class, not its interface. */
@Tag("server")
class ReflectionTest {
  @Test
  void anyCodeMayCallEveryMethodOfEveryWrapper() throws Exception {
    try (Table table = new Table(Database.H2, "load=lazy")) {
      table.store(1, new byte[1]);
      Connection connection = table.connection;
      ResultSet row = table.select(1);
      DataSource dataSource = new NativeBlobDataSource(dataSourceWithBuilders());
      for (Object wrapper :
          List.of(
              dataSource,
              dataSource.createConnectionBuilder(),
              connection,
              connection.getMetaData(),
              connection.createStatement(),
              table.prepareInsert(),
              connection.prepareCall("CALL 1"),
              row,
              row.getBlob(1),
              connection.createBlob())) {
        for (Method method : wrapper.getClass().getMethods()) {
          if (!Modifier.isStatic(method.getModifiers())) {
            // This package could call more than an application can; the public look-up cannot.
            MethodHandles.publicLookup().unreflect(method);
          }
        }
      }
      assertEquals(false, row.getClass().getMethod("next").invoke(row));
    }
  }

  private static DataSource dataSourceWithBuilders() {
    return (DataSource)
        Proxy.newProxyInstance(
            ReflectionTest.class.getClassLoader(),
            new Class<?>[] {DataSource.class, ConnectionBuilder.class},
            (proxy, method, arguments) -> proxy);
  }
}
