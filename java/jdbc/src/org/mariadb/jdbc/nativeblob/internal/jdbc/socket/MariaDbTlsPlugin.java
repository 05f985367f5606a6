package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.io.IOException;
import java.lang.reflect.Method;
import java.net.Socket;
import java.sql.SQLException;
import java.util.Properties;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.Configuration;
import org.mariadb.jdbc.HostAddress;
import org.mariadb.jdbc.export.ExceptionFactory;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DirectProfile;
import org.mariadb.jdbc.plugin.TlsSocketPlugin;
import org.mariadb.jdbc.plugin.tls.TlsSocketPluginLoader;

/**
 * Connector/J's {@code tlsSocketType}: leaves every decision to the user's plug-in or the default
 * one, and taps the socket that it makes. The driver makes an instance for each connection.
 */
public final class MariaDbTlsPlugin implements TlsSocketPlugin {
  private @Nullable TlsSocketPlugin beneath;

  @Override
  public String type() {
    return SocketOptions.OUR_TLS_PLUGIN;
  }

  @Override
  public TrustManager[] getTrustManager(
      Configuration configuration, ExceptionFactory errors, HostAddress host) throws SQLException {
    return beneath(configuration).getTrustManager(configuration, errors, host);
  }

  @Override
  public KeyManager[] getKeyManager(Configuration configuration, ExceptionFactory errors)
      throws SQLException {
    return beneath(configuration).getKeyManager(configuration, errors);
  }

  @Override
  public SSLSocketFactory getSocketFactory(
      Configuration configuration, ExceptionFactory errors, HostAddress host) throws SQLException {
    return beneath(configuration).getSocketFactory(configuration, errors, host);
  }

  /** Overrides the form of Connector/J 3.0 to 3.3. */
  public SSLSocketFactory getSocketFactory(Configuration configuration, ExceptionFactory errors)
      throws SQLException {
    return (SSLSocketFactory) askInOldForm("getSocketFactory", configuration, errors);
  }

  /** Overrides the form of Connector/J 3.4.0. */
  public TrustManager[] getTrustManager(Configuration configuration, ExceptionFactory errors)
      throws SQLException {
    return (TrustManager[]) askInOldForm("getTrustManager", configuration, errors);
  }

  /** Called by Connector/J 3. */
  @Override
  public SSLSocket createSocket(Socket socket, SSLSocketFactory factory) throws IOException {
    return TappedSslSocket.over(socket, real -> chosen().createSocket(real, factory));
  }

  /** Overrides the form that Connector/J 4.0 has, which this class is not compiled against. */
  public SSLSocket createSocket(Socket socket, SSLSocketFactory factory, @Nullable String host)
      throws IOException {
    return TappedSslSocket.over(socket, real -> createByReflection(real, factory, host));
  }

  /** Called by Connector/J 3. Release 4.0 has the socket check the name. */
  @Override
  public void verify(String host, SSLSession session, long serverThread) throws SSLException {
    chosen().verify(host, session, serverThread);
  }

  private Object askInOldForm(String method, Configuration configuration, ExceptionFactory errors)
      throws SQLException {
    try {
      return TlsSocketPlugin.class
          .getMethod(method, Configuration.class, ExceptionFactory.class)
          .invoke(beneath(configuration), configuration, errors);
    } catch (ReflectiveOperationException e) {
      throw DirectProfile.failureOf(e);
    }
  }

  private SSLSocket createByReflection(
      Socket socket, SSLSocketFactory factory, @Nullable String host) throws IOException {
    try {
      Method create =
          TlsSocketPlugin.class.getMethod(
              "createSocket", Socket.class, SSLSocketFactory.class, String.class);
      return (SSLSocket) create.invoke(chosen(), socket, factory, host);
    } catch (ReflectiveOperationException e) {
      throw e.getCause() instanceof IOException ? (IOException) e.getCause() : new IOException(e);
    }
  }

  private TlsSocketPlugin beneath(Configuration configuration) throws SQLException {
    if (beneath == null) {
      Properties options = configuration.nonMappedOptions();
      beneath =
          TlsSocketPluginLoader.get(
              SocketOptions.users(SocketOptions.TLS_PLUGIN, options::getProperty));
    }
    return beneath;
  }

  private TlsSocketPlugin chosen() throws SSLException {
    if (beneath == null) {
      throw new SSLException("The driver asked for a TLS socket before its trust managers");
    }
    return beneath;
  }
}
