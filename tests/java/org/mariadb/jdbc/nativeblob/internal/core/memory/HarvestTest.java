package org.mariadb.jdbc.nativeblob.internal.core.memory;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.MIB;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.mariadb.jdbc.testing.InOwnJvm;

class HarvestTest {
  @InOwnJvm
  void aTrickleFromLaterCollectionsDoesNotKeepAWriteWaiting() {
    Table table = new Table();
    Sweeper sweeper = new Sweeper(false, table);
    AtomicInteger toCome = new AtomicInteger(1000);
    Thread trickle =
        new Thread(
            () -> {
              while (toCome.decrementAndGet() > 0) {
                sweeper.register(table, table, 0).enqueue();
                LockSupport.parkNanos(2_000_000);
              }
            });
    Harvest harvest = new Harvest(new Heap());
    System.gc();
    trickle.start();
    harvest.gather(sweeper, MIB);
    assertTrue(toCome.getAndSet(0) > 0);
  }

  /** Stands in for the native side, with values of one byte. */
  private static final class Table implements Handles, Cache {
    @Override
    public boolean free(long handle) {
      return true;
    }

    @Override
    public long memoryHeld(long handle) {
      return 1;
    }

    @Override
    public long diskHeld(long handle) {
      return 0;
    }

    @Override
    public void extend(long bytes) {}

    @Override
    public boolean expire() {
      return false;
    }
  }
}
