package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.DriverCall;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Setter;

/** A stream, a reader, or a LOB of another class, under {@code direct}. */
final class StreamParameter extends Parameter {
  private final Uploader uploader;
  private final DriverCall.Action show;
  private final DriverCall<Source> open;

  /** Null for text. */
  private final @Nullable Setter<InputStream> streamSetter;

  /** If not, it is a LOB, which gives a new stream for each execution. */
  private final boolean isReadOnce;

  private @Nullable Source source;
  private @Nullable Content kept;

  StreamParameter(
      Uploader uploader,
      DriverCall.Action show,
      DriverCall<Source> open,
      @Nullable Setter<InputStream> streamSetter,
      boolean isReadOnce) {
    this.uploader = uploader;
    this.show = show;
    this.open = open;
    this.streamSetter = streamSetter;
    this.isReadOnce = isReadOnce;
  }

  @Override
  void show() throws SQLException {
    show.run();
  }

  @Override
  void bind(Snapshots snapshots) throws SQLException {
    Content content = kept != null ? kept : read(snapshots);
    Source read = Objects.requireNonNull(source);
    snapshots.noteRead(read);
    read.givenInItsPlace = give(content, snapshots);
  }

  @Override
  void unbind() throws SQLException {
    uploader.takeTokenBack(show);
  }

  /** The copy is then the driver's, and is freed once that has let go of it. */
  @Override
  boolean handOver() throws SQLException {
    if (source != null && isReadOnce) {
      giveAsStream(requireKept());
    }
    return false;
  }

  @Override
  void release() {
    if (kept != null) {
      kept.free();
    }
  }

  private @Nullable Repeatable give(Content content, Snapshots snapshots) throws SQLException {
    if (content.large == null) {
      if (streamSetter == null) {
        return uploader.giveText(new String(content.head, uploader.dialect.sendingCharset()));
      }
      Repeatable.Bytes bytes = new Repeatable.Bytes(content.head);
      streamSetter.set(bytes);
      return bytes;
    }
    NativeBlob copy = snapshots.own(NativeBlob.copyOf(content.large));
    if (!uploader.canUpload()) {
      giveAsStream(new Content(content.head, copy, false));
      return null;
    }
    return streamSetter == null
        ? uploader.giveText(copy, snapshots)
        : uploader.giveTokenStream(copy, false, streamSetter, snapshots);
  }

  private void giveAsStream(Content content) throws SQLException {
    if (streamSetter != null) {
      streamSetter.set(content.open());
    } else {
      Reader text = new InputStreamReader(content.open(), uploader.dialect.sendingCharset());
      uploader.statement.setCharacterStream(uploader.index, new WholePairsReader(text));
    }
  }

  private Content read(Snapshots snapshots) throws SQLException {
    if (source != null && isReadOnce) {
      return requireKept();
    }
    source = open.run();
    try {
      Content content = source.read(snapshots.spentStreams);
      if (isReadOnce) {
        kept = content;
      } else {
        snapshots.atEnd(content::free);
      }
      return content;
    } catch (IOException | UncheckedIOException e) {
      throw new SQLNonTransientException(
          "Could not read parameter " + uploader.index + ", so nothing was sent: " + e,
          SqlStates.IO_ERROR,
          e);
    }
  }

  private Content requireKept() throws SQLException {
    if (kept == null) {
      throw new SQLNonTransientException(
          "The stream of parameter "
              + uploader.index
              + " has failed, and cannot be read again. Set the parameter anew",
          SqlStates.WRONG_SEQUENCE);
    }
    return kept;
  }
}
