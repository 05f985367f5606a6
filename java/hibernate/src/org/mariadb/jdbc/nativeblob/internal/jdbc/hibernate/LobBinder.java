package org.mariadb.jdbc.nativeblob.internal.jdbc.hibernate;

import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import org.hibernate.boot.model.TypeContributions;
import org.hibernate.dialect.MySQLDialect;
import org.hibernate.engine.jdbc.WrappedBlob;
import org.hibernate.engine.jdbc.WrappedClob;
import org.hibernate.engine.jdbc.spi.JdbcServices;
import org.hibernate.service.ServiceRegistry;
import org.hibernate.type.descriptor.ValueBinder;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.type.descriptor.jdbc.AdjustableJdbcType;
import org.hibernate.type.descriptor.jdbc.JdbcType;
import org.hibernate.type.descriptor.jdbc.spi.JdbcTypeRegistry;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.NativeClob;

/** Binds our values as they are, and leaves every other to Hibernate's own binder. */
final class LobBinder<X> implements ValueBinder<X> {
  private final ValueBinder<X> hibernates;

  private LobBinder(ValueBinder<X> hibernates) {
    this.hibernates = hibernates;
  }

  /**
   * Only for MariaDB and MySQL, whose drivers take any LOB, and only in place of Hibernate's own
   * types.
   */
  static void install(TypeContributions types, ServiceRegistry services) {
    JdbcServices jdbc = services.getService(JdbcServices.class);
    if (jdbc == null || !(jdbc.getDialect() instanceof MySQLDialect)) {
      return;
    }
    JdbcTypeRegistry registry = types.getTypeConfiguration().getJdbcTypeRegistry();
    for (int code : new int[] {Types.BLOB, Types.CLOB, Types.NCLOB}) {
      JdbcType type = registry.getDescriptor(code);
      if (type.getClass().getPackageName().equals(JdbcType.class.getPackageName())) {
        Class<?>[] faces = {
          type instanceof AdjustableJdbcType ? AdjustableJdbcType.class : JdbcType.class
        };
        registry.addDescriptor(
            code,
            (JdbcType)
                Proxy.newProxyInstance(
                    LobBinder.class.getClassLoader(), faces, new WithOurBinder(type)));
      }
    }
  }

  @Override
  public void bind(
      PreparedStatement statement, @Nullable X value, int index, WrapperOptions options)
      throws SQLException {
    Object lob = unwrap(value);
    if (lob instanceof NativeBlob) {
      statement.setBlob(index, (Blob) lob);
    } else if (lob instanceof NativeClob) {
      statement.setClob(index, (Clob) lob);
    } else {
      hibernates.bind(statement, value, index, options);
    }
  }

  /** Not every driver has the LOB setters by name. */
  @Override
  public void bind(CallableStatement call, @Nullable X value, String name, WrapperOptions options)
      throws SQLException {
    hibernates.bind(call, value, name, options);
  }

  @Override
  public @Nullable Object getBindValue(X value, WrapperOptions options) throws SQLException {
    return hibernates.getBindValue(value, options);
  }

  private static @Nullable Object unwrap(@Nullable Object value) {
    if (value instanceof WrappedBlob) {
      return unwrap(((WrappedBlob) value).getWrappedBlob());
    }
    return value instanceof WrappedClob ? unwrap(((WrappedClob) value).getWrappedClob()) : value;
  }

  /** A proxy follows the interface from release to release. Hibernate serializes its types. */
  private static final class WithOurBinder implements InvocationHandler, Serializable {
    private static final long serialVersionUID = 1;
    private final JdbcType type;

    WithOurBinder(JdbcType type) {
      this.type = type;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public @Nullable Object invoke(Object proxy, Method method, Object[] arguments)
        throws Throwable {
      if (method.getName().equals("equals")) {
        return proxy == arguments[0];
      }
      try {
        Object result = method.invoke(type, arguments);
        return result instanceof ValueBinder
            ? new LobBinder<>((ValueBinder<?>) result)
            : result == type ? proxy : result;
      } catch (InvocationTargetException e) {
        throw e.getCause() != null ? e.getCause() : e;
      }
    }
  }
}
