package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.sql.Connection;
import java.sql.ConnectionBuilder;
import java.sql.SQLException;
import java.sql.ShardingKey;
import org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper.ConnectionWrapper.Wrapping;

/** Keeps a connection that is made with a builder from escaping the wrapper. */
public final class ConnectionBuilderWrapper implements ConnectionBuilder {
  private final Wrapping wrapping;
  private ConnectionBuilder builder;

  public ConnectionBuilderWrapper(ConnectionBuilder builder, Wrapping wrapping) {
    this.builder = builder;
    this.wrapping = wrapping;
  }

  @Override
  public ConnectionBuilder user(String user) {
    builder = builder.user(user);
    return this;
  }

  @Override
  public ConnectionBuilder password(String password) {
    builder = builder.password(password);
    return this;
  }

  @Override
  public ConnectionBuilder shardingKey(ShardingKey key) {
    builder = builder.shardingKey(key);
    return this;
  }

  @Override
  public ConnectionBuilder superShardingKey(ShardingKey key) {
    builder = builder.superShardingKey(key);
    return this;
  }

  @Override
  public Connection build() throws SQLException {
    return wrapping.wrap(builder.build());
  }
}
