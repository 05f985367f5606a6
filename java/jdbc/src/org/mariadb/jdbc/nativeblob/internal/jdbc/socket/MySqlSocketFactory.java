package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import com.mysql.cj.Session;
import com.mysql.cj.conf.PropertySet;
import com.mysql.cj.conf.RuntimeProperty;
import com.mysql.cj.log.Log;
import com.mysql.cj.protocol.ServerSession;
import com.mysql.cj.protocol.SocketConnection;
import com.mysql.cj.protocol.SocketFactory;
import com.mysql.cj.protocol.SocksProxySocketFactory;
import com.mysql.cj.protocol.StandardSocketFactory;
import com.mysql.cj.util.Util;
import java.io.Closeable;
import java.io.IOException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * MySQL Connector/J's {@code socketFactory}: has the user's factory or the default one connect and
 * shake hands, and taps the sockets that it returns.
 */
@SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The interface's T is a Socket.
public final class MySqlSocketFactory implements SocketFactory {
  private SocketFactory beneath = new StandardSocketFactory();

  @Override
  public <T extends Closeable> T connect(
      String host, int port, PropertySet properties, int loginTimeout) throws IOException {
    Function<String, @Nullable String> options =
        name -> {
          RuntimeProperty<String> property = properties.getStringProperty(name);
          return property == null ? null : property.getValue();
        };
    String users = SocketOptions.users(SocketOptions.FACTORY, options);
    if (users != null) {
      beneath = Util.getInstance(SocketFactory.class, users, null, null, null);
    } else if (options.apply("socksProxyHost") != null) {
      beneath = new SocksProxySocketFactory(); // As the driver does when no factory is named.
    }
    return (T)
        SocketOptions.newTap(options, /* pipelines= */ false)
            .wrap(beneath.connect(host, port, properties, loginTimeout));
  }

  @Override
  public void beforeHandshake() throws IOException {
    beneath.beforeHandshake();
  }

  @Override
  public <T extends Closeable> T performTlsHandshake(
      SocketConnection connection, ServerSession session) throws IOException {
    return performTlsHandshake(connection, session, null);
  }

  @Override
  public <T extends Closeable> T performTlsHandshake(
      SocketConnection connection, ServerSession session, @Nullable Log log) throws IOException {
    return (T)
        TappedSslSocket.over(
            connection.getMysqlSocket(),
            real -> beneath.performTlsHandshake(connection, session, log));
  }

  @Override
  public void afterHandshake() throws IOException {
    beneath.afterHandshake();
  }

  @Override
  public boolean isLocallyConnected(Session session) {
    return beneath.isLocallyConnected(session);
  }
}
