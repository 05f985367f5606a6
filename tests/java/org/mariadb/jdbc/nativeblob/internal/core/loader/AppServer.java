package org.mariadb.jdbc.nativeblob.internal.core.loader;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.management.ObjectName;

/**
 * Deploys applications that each bring the jar in a class loader of their own, as a servlet
 * container does. The arguments are the jar and a scenario, and the output is what happened.
 */
final class AppServer {
  private static final String PACKAGE = AppServer.class.getPackageName() + ".";

  /** For something that must come, this only bounds a hang. */
  private static final int COLLECTIONS_TO_WAIT = 1000;

  private static final int COLLECTIONS_TO_SURVIVE = 5;

  private final Path jar;

  private AppServer(Path jar) {
    this.jar = jar;
  }

  public static void main(String[] arguments) throws Exception {
    AppServer server = new AppServer(Path.of(arguments[0]));
    switch (arguments[1]) {
      case "sideBySide" -> server.sideBySide();
      case "redeploy" -> server.redeploy();
      case "twoInTurn" -> server.twoInTurn();
      case "jmx" -> server.jmx();
      case "staticBlob" -> server.staticBlob();
      case "driverLeft" -> server.driverLeft();
      case "driverRemoved" -> server.driverRemoved();
      default -> throw new IllegalArgumentException(arguments[1]);
    }
  }

  private void sideBySide() throws Exception {
    int count = 4;
    CyclicBarrier together = new CyclicBarrier(count);
    List<CompletableFuture<String>> outcomes = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      URLClassLoader loader = deploy();
      Supplier<String> outcome =
          () -> {
            try {
              together.await();
              return call(loader, "App") + ", " + call(loader, "Tenants$KeepsABlob");
            } catch (Exception e) {
              throw new AssertionError(e);
            }
          };
      outcomes.add(CompletableFuture.supplyAsync(outcome, task -> new Thread(task).start()));
    }
    outcomes.forEach(outcome -> System.out.println(outcome.join()));
    System.out.println("libraries: " + mappedLibraries());
  }

  private void redeploy() throws Exception {
    Set<Thread> threads = Thread.getAllStackTraces().keySet();
    for (int i = 0; i < 3; i++) {
      Reference<ClassLoader> loader = runAndUndeploy("App", "Tenants$ForgetsBlobs");
      System.out.println("collected: " + comesTrue(() -> loader.refersTo(null)));
    }
    System.out.println(
        "threads ended: "
            + comesTrue(() -> threads.containsAll(Thread.getAllStackTraces().keySet())));
    System.out.println("unloaded: " + comesTrue(() -> mappedLibraries() == 0));
    System.out.println("jar closed: " + !isOpen(jar));
  }

  private void twoInTurn() throws Exception {
    try (URLClassLoader first = deploy();
        URLClassLoader second = deploy()) {
      System.out.println(call(first, "App"));
      System.out.println(call(second, "App"));
    }
  }

  private void jmx() throws Exception {
    ManagementFactory.getPlatformMBeanServer();
    Reference<ClassLoader> loader = runAndUndeploy("App");
    System.out.println("pinned: " + survives(loader));
    ManagementFactory.getPlatformMBeanServer()
        .unregisterMBean(new ObjectName("dev.nativeblob:type=NativeBlob"));
    System.out.println("collected: " + comesTrue(() -> loader.refersTo(null)));
  }

  private void staticBlob() throws Exception {
    Reference<ClassLoader> loader = runAndUndeploy("Tenants$KeepsABlob", "Tenants$FreesItsBlob");
    System.out.println("collected: " + comesTrue(() -> loader.refersTo(null)));
    System.out.println("pinned: " + survives(runAndUndeploy("Tenants$KeepsABlob")));
  }

  private void driverLeft() throws Exception {
    System.out.println("pinned: " + survives(runAndUndeploy("Tenants$RegistersTheDriver")));
  }

  private void driverRemoved() throws Exception {
    Reference<ClassLoader> loader =
        runAndUndeploy("Tenants$RegistersTheDriver", "App", "Tenants$DeregistersTheDriver");
    System.out.println("collected: " + comesTrue(() -> loader.refersTo(null)));
  }

  private URLClassLoader deploy() throws IOException {
    URL classes = AppServer.class.getProtectionDomain().getCodeSource().getLocation();
    URL[] path = {jar.toUri().toURL(), classes};
    return new URLClassLoader(path, ClassLoader.getPlatformClassLoader());
  }

  private Reference<ClassLoader> runAndUndeploy(String... tenants) throws Exception {
    try (URLClassLoader loader = deploy()) {
      for (String tenant : tenants) {
        System.out.println(call(loader, tenant));
      }
      return new WeakReference<>(loader);
    }
  }

  /** Sets the context class loader as a container does, since new threads would inherit it. */
  private static Object call(ClassLoader loader, String tenant) throws Exception {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(loader);
    try {
      return ((Supplier<?>) loader.loadClass(PACKAGE + tenant).getConstructor().newInstance())
          .get();
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  private static boolean comesTrue(Callable<Boolean> condition) throws Exception {
    return collectUntil(condition, COLLECTIONS_TO_WAIT);
  }

  private static boolean survives(Reference<ClassLoader> loader) throws Exception {
    return !collectUntil(() -> loader.refersTo(null), COLLECTIONS_TO_SURVIVE);
  }

  private static boolean collectUntil(Callable<Boolean> condition, int collections)
      throws Exception {
    for (int i = 0; i < collections && !condition.call(); i++) {
      System.gc();
      Thread.sleep(20);
    }
    return condition.call();
  }

  private static long mappedLibraries() throws IOException {
    return Files.readAllLines(Path.of("/proc/self/maps")).stream()
        .filter(line -> line.contains("libnativeblob"))
        .map(line -> line.substring(line.indexOf('/')))
        .distinct()
        .count();
  }

  private static boolean isOpen(Path file) throws IOException {
    try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
      return descriptors.anyMatch(descriptor -> leadsTo(descriptor, file));
    }
  }

  private static boolean leadsTo(Path descriptor, Path file) {
    try {
      return Files.isSameFile(descriptor, file);
    } catch (IOException closedMeanwhile) {
      return false;
    }
  }
}
