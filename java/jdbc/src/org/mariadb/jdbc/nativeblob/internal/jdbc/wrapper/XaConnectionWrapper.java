package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.sql.ConnectionEvent;
import javax.sql.ConnectionEventListener;
import javax.sql.StatementEventListener;
import javax.sql.XAConnection;
import javax.transaction.xa.XAResource;
import org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper.ConnectionWrapper.Wrapping;

/** Wraps the connections of a driver's XA connection, and is the source of its events. */
public final class XaConnectionWrapper implements XAConnection {

  private final XAConnection connection;
  private final Wrapping wrapping;
  private final List<ConnectionEventListener> listeners = new CopyOnWriteArrayList<>();

  public XaConnectionWrapper(XAConnection connection, Wrapping wrapping) {
    this.connection = connection;
    this.wrapping = wrapping;
    connection.addConnectionEventListener(new Relay());
  }

  @Override
  public XAResource getXAResource() throws SQLException {
    return connection.getXAResource();
  }

  @Override
  public Connection getConnection() throws SQLException {
    return wrapping.wrap(connection.getConnection());
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }

  @Override
  public void addConnectionEventListener(ConnectionEventListener listener) {
    listeners.add(listener);
  }

  @Override
  public void removeConnectionEventListener(ConnectionEventListener listener) {
    listeners.remove(listener);
  }

  /** Its events name the driver's statements, as they do through any wrapper of a connection. */
  @Override
  public void addStatementEventListener(StatementEventListener listener) {
    connection.addStatementEventListener(listener);
  }

  @Override
  public void removeStatementEventListener(StatementEventListener listener) {
    connection.removeStatementEventListener(listener);
  }

  /** Pools find their entry by an event's source. */
  private final class Relay implements ConnectionEventListener {
    @Override
    public void connectionClosed(ConnectionEvent event) {
      listeners.forEach(it -> it.connectionClosed(new ConnectionEvent(XaConnectionWrapper.this)));
    }

    @Override
    public void connectionErrorOccurred(ConnectionEvent event) {
      listeners.forEach(
          it ->
              it.connectionErrorOccurred(
                  new ConnectionEvent(XaConnectionWrapper.this, event.getSQLException())));
    }
  }
}
