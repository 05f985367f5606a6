package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.Properties;
import javax.net.SocketFactory;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.Configuration;
import org.mariadb.jdbc.util.ConfigurableSocketFactory;

/** Connector/J's {@code socketFactory}: taps the socket of the user's factory, or a plain one. */
public final class MariaDbSocketFactory extends ConfigurableSocketFactory {
  private SocketFactory beneath = SocketFactory.getDefault();
  private Properties options = new Properties();

  @Override
  public void setConfiguration(Configuration configuration, @Nullable String host) {
    options = configuration.nonMappedOptions();
    String name = SocketOptions.users(SocketOptions.FACTORY, options::getProperty);
    if (name != null) {
      try {
        Class<?> type = Class.forName(name, false, Configuration.class.getClassLoader());
        beneath = type.asSubclass(SocketFactory.class).getConstructor().newInstance();
      } catch (ReflectiveOperationException | ClassCastException e) {
        throw new IllegalArgumentException("Cannot use the socketFactory " + name, e);
      }
    }
    if (beneath instanceof ConfigurableSocketFactory) {
      ((ConfigurableSocketFactory) beneath).setConfiguration(configuration, host);
    }
  }

  @Override
  public Socket createSocket() throws IOException {
    return SocketOptions.newTap(options::getProperty, /* pipelines= */ true)
        .wrap(beneath.createSocket());
  }

  @Override
  public Socket createSocket(String host, int port) throws IOException {
    throw notCalled();
  }

  @Override
  public Socket createSocket(String host, int port, InetAddress localHost, int localPort)
      throws IOException {
    throw notCalled();
  }

  @Override
  public Socket createSocket(InetAddress host, int port) throws IOException {
    throw notCalled();
  }

  @Override
  public Socket createSocket(InetAddress host, int port, InetAddress localHost, int localPort)
      throws IOException {
    throw notCalled();
  }

  private static IOException notCalled() {
    return new SocketException(
        "This factory serves Connector/J, which connects its sockets itself");
  }
}
