package org.mariadb.jdbc.nativeblob.internal.jdbc.wrapper;

import java.sql.Connection;
import java.sql.ConnectionBuilder;
import java.sql.SQLException;
import java.sql.ShardingKey;
import java.util.Set;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Option;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.LazyBlobs;

/** Keeps a connection that is made with a builder from escaping the wrapper. */
public final class ConnectionBuilderWrapper implements ConnectionBuilder {
  private final Set<Option> options;
  private final LazyBlobs lazyBlobs;
  private ConnectionBuilder builder;

  public ConnectionBuilderWrapper(
      ConnectionBuilder builder, Set<Option> options, LazyBlobs lazyBlobs) {
    this.lazyBlobs = lazyBlobs;
    this.builder = builder;
    this.options = options;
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
    return ConnectionWrapper.ofDataSource(builder.build(), options, lazyBlobs);
  }
}
