package org.mariadb.jdbc.bench;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Has our client and a bare one do the same work, and counts the cost of each.
 *
 * <p>A query's time drifts by a tenth within seconds, so two JVMs, one after the other, cannot show
 * a difference of a few percent. JMH reports the public fields for each iteration.
 */
@State(Scope.Thread)
@AuxCounters(AuxCounters.Type.EVENTS)
public class Turns {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** Long enough for a side to find the CPU's caches as it would if it ran alone. */
  private static final long TURN_NANOS = 40_000_000;

  public long ourCalls;
  public long ourNanos;
  public long ourBytes;
  public long bareCalls;
  public long bareNanos;
  public long bareBytes;

  private final SplittableRandom random = new SplittableRandom();

  @Setup(Level.Iteration)
  public void reset() {
    ourCalls = ourNanos = ourBytes = bareCalls = bareNanos = bareBytes = 0;
  }

  /** In random order, so that neither always follows the other, or always meets the collector. */
  void take(Callable<?> ours, Callable<?> bare) throws Exception {
    boolean oursFirst = random.nextBoolean();
    for (boolean isOurs : new boolean[] {oursFirst, !oursFirst}) {
      ((Runnable) (isOurs ? ours : bare)).run(); // Tidies up.
      long allocated = THREADS.getCurrentThreadAllocatedBytes();
      long start = System.nanoTime();
      long calls = 0;
      long nanos;
      do {
        (isOurs ? ours : bare).call();
        calls++;
        nanos = System.nanoTime() - start;
      } while (nanos < TURN_NANOS);
      long bytes = THREADS.getCurrentThreadAllocatedBytes() - allocated;
      if (isOurs) {
        ourCalls += calls;
        ourNanos += nanos;
        ourBytes += bytes;
      } else {
        bareCalls += calls;
        bareNanos += nanos;
        bareBytes += bytes;
      }
    }
  }
}
