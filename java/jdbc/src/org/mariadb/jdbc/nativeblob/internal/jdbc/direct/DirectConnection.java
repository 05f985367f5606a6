package org.mariadb.jdbc.nativeblob.internal.jdbc.direct;

import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.access.PrivateAccess;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Dialect;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DirectLoading;
import org.mariadb.jdbc.nativeblob.internal.jdbc.send.Sending;
import org.mariadb.jdbc.nativeblob.internal.jdbc.socket.SocketOptions;

/** Makes statements whose large values stay off the heap, and NativeClobs. */
public final class DirectConnection extends ForwardingConnection implements DirectLoading {
  final Dialect dialect;

  /** Null if large parameters are left to the driver. */
  final @Nullable Sending sending;

  /** The statements that have had values, for as long as the application has them. */
  private final Set<DirectStatement> holders =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  DirectConnection(Connection connection, Dialect dialect, @Nullable Sending sending) {
    super(connection);
    this.sending = sending;
    this.dialect = dialect;
  }

  @Override
  public Clob createClob() throws SQLException {
    return adopt(connection.createClob());
  }

  @Override
  public NClob createNClob() throws SQLException {
    return adopt(connection.createNClob());
  }

  @Override
  public void close() throws SQLException {
    connection.close();
    for (DirectStatement holder : holders.toArray(new DirectStatement[0])) {
      holder.finish();
    }
  }

  /** Returns a NativeClob in place of one of the driver's, whose text is on the heap. */
  NClob adopt(Clob clob) throws SQLException {
    return PrivateAccess.get().clob(dialect.textOf(clob), dialect.clobsShowText());
  }

  void holdsValues(DirectStatement statement) {
    holders.add(statement);
  }

  @Override
  Statement wrap(Statement statement) {
    return new DirectStatement(this, statement);
  }

  @Override
  PreparedStatement wrap(PreparedStatement statement) {
    return new DirectPreparedStatement(this, statement);
  }

  @Override
  CallableStatement wrap(CallableStatement statement) {
    return new DirectCallableStatement(this, statement);
  }

  @Override
  DatabaseMetaData wrap(DatabaseMetaData metaData) {
    return new MetaData(metaData);
  }

  /** Keeps our socket classes out of the URL. Its queries are the driver's, and divert nothing. */
  public final class MetaData extends ForwardingDatabaseMetaData {
    MetaData(DatabaseMetaData metaData) {
      super(metaData);
    }

    @Override
    public String getURL() throws SQLException {
      return SocketOptions.restore(metaData.getURL());
    }

    @Override
    Connection wrap(Connection connection) {
      return DirectConnection.this;
    }

    @Override
    ResultSet wrap(ResultSet results) {
      return results;
    }
  }
}
