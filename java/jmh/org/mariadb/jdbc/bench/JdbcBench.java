package org.mariadb.jdbc.bench;

import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Work through our driver, in {@link Turns} with the bare one. Queries take seconds to settle. */
@State(Scope.Thread)
@Warmup(iterations = 25, time = 200, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 25, time = 200, timeUnit = TimeUnit.MILLISECONDS)
public class JdbcBench extends Measured {
  /** See {@link Client}. {@link Bench} takes the others from {@code targets.txt}. */
  @Param("getBlob BINARY 1 3145728")
  public String work;

  private Callable<?> ours;
  private Callable<?> bare;

  @Setup
  public void prepare() throws Exception {
    ours = isolatedClient(true);
    bare = isolatedClient(false);
  }

  @Benchmark
  public void query(Turns turns) throws Exception {
    turns.take(ours, bare);
  }

  /** Each side has classes of its own, or the compiler would fit them to the other's use too. */
  private Callable<?> isolatedClient(boolean isOurs) throws Exception {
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
            .getConstructor(String.class, boolean.class)
            .newInstance(work, isOurs);
  }
}
