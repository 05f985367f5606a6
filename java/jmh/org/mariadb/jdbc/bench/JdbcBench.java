package org.mariadb.jdbc.bench;

import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A query by one of our routes, in {@link Turns} with the bare driver. */
@State(Scope.Thread)
public class JdbcBench {
  @Param("DIRECT")
  public Route route;

  @Param("STREAM")
  public Client.Query query;

  private Callable<?> ours;
  private Callable<?> bare;

  @Setup
  public void prepare() throws Exception {
    ours = isolatedClient(route);
    bare = isolatedClient(Route.BARE);
  }

  @Benchmark
  public void query(Turns turns) throws Exception {
    turns.take(ours, bare);
  }

  /** Each side has classes of its own, or the compiler would fit them to the other's use too. */
  private Callable<?> isolatedClient(Route by) throws Exception {
    String[] entries = System.getProperty("java.class.path").split(File.pathSeparator, -1);
    URL[] urls = new URL[entries.length];
    for (int i = 0; i < entries.length; i++) {
      urls[i] = Path.of(entries[i]).toUri().toURL();
    }
    ClassLoader loader = new URLClassLoader(urls, ClassLoader.getPlatformClassLoader());
    Thread.currentThread().setContextClassLoader(loader);
    return (Callable<?>)
        loader
            .loadClass(Client.class.getName())
            .getConstructor(String.class, String.class)
            .newInstance(by.name(), query.name());
  }
}
