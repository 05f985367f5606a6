package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.jdbc.socket.Uploads;

/** What one execution or batch has read from its parameters, and keeps until it ends. */
final class Snapshots implements AutoCloseable {
  final boolean isBatch;

  final SpentStreams spentStreams;

  /** Whether the driver has run the batch without an error. */
  boolean hasSucceeded;

  private final List<Runnable> endings = new ArrayList<>();
  private @Nullable Uploads uploads;

  /** Of the execution, or of the entry that is being added. */
  private final List<Source> sources = new ArrayList<>();

  /** How much of the current entry must fit into one command with its other parameters. */
  long bytesInCommand;

  Snapshots(boolean isBatch, SpentStreams spentStreams) {
    this.spentStreams = spentStreams;
    this.isBatch = isBatch;
  }

  NativeBlob own(NativeBlob copy) {
    atEnd(copy::free);
    return copy;
  }

  void atEnd(Runnable ending) {
    endings.add(ending);
  }

  void noteRead(Source source) {
    sources.add(source);
  }

  /** Follows the driver's call that took or refused one set of parameters. */
  void endEntry(boolean wasTaken) {
    for (Source source : sources) {
      if (isBatch && wasTaken) {
        source.noteBatched();
        atEnd(() -> source.noteEnd(hasSucceeded));
      } else {
        source.noteEnd(wasTaken);
      }
    }
    sources.clear();
    bytesInCommand = 0;
  }

  /** Returns the token of a value that this owns. */
  String upload(NativeBlob bytes, boolean isText) {
    uploads = uploads != null ? uploads : new Uploads();
    return uploads.add(bytes, isText);
  }

  @Nullable Uploads uploads() {
    return uploads;
  }

  @Override
  public void close() {
    endings.forEach(Runnable::run);
  }
}
