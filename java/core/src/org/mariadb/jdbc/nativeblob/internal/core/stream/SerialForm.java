package org.mariadb.jdbc.nativeblob.internal.core.stream;

import java.io.EOFException;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OptionalDataException;
import java.io.StreamCorruptedException;
import java.sql.SQLException;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.core.memory.Pending;

/**
 * The serialized form: a format version (byte), the length (long), the content, its CRC-32 (int).
 *
 * <p>Users store these. Every later release must read every version that was ever written.
 */
public final class SerialForm {
  private static final int VERSION = 1;
  private static final int BUFFER = 64 * 1024;

  private SerialForm() {}

  public static void write(ByteSequence blob, ObjectOutputStream out) throws IOException {
    try {
      long revision = blob.revision();
      long length = blob.length();
      out.writeByte(VERSION);
      out.writeLong(length);
      CRC32 checksum = new CRC32();
      byte[] buffer = new byte[(int) Math.min(length, BUFFER)];
      long done = 0;
      do {
        int count = blob.read(done + 1, buffer, 0, (int) Math.min(buffer.length, length - done));
        // No lock is held while the stream blocks, so a writer could otherwise tear the value.
        if (blob.revision() != revision) {
          throw new IOException("The value was changed while it was being serialized");
        }
        checksum.update(buffer, 0, count);
        out.write(buffer, 0, count);
        done += count;
      } while (done < length);
      out.writeInt((int) checksum.getValue());
    } catch (SQLException e) {
      throw Errors.forStream(e);
    }
  }

  /** Fills an empty blob, or frees it. */
  public static void read(ByteSequence blob, ObjectInputStream in, String className)
      throws IOException, ClassNotFoundException {
    try (Pending pending = new Pending()) {
      pending.<AutoCloseable>hold(blob::free);
      String subject = "The serialized " + className;
      readContent(blob, in, subject);
      requireEnd(in, subject);
      pending.keep(blob);
    } catch (SQLException e) {
      throw Errors.forStream(e);
    }
  }

  private static void readContent(ByteSequence blob, ObjectInputStream in, String subject)
      throws IOException, SQLException {
    int version = in.readUnsignedByte();
    if (version != VERSION) {
      throw new InvalidObjectException(
          subject
              + " has format version "
              + version
              + ", but this release reads only "
              + VERSION
              + ". It is damaged, or needs a newer release");
    }
    long length = in.readLong();
    blob.checkWrite(1, length);
    SerialFilter.check(in, length);
    CRC32 checksum = new CRC32();
    long count = Imports.appendPieces(blob, new CheckedInputStream(in, checksum), length);
    blob.compact();
    if (count < length) {
      throw new EOFException(subject + " ends after " + count + " of its " + length + " bytes");
    }
    if (in.readInt() != (int) checksum.getValue()) {
      throw new StreamCorruptedException(subject + " does not match its checksum");
    }
  }

  /** The stream would notice a missing end mark by itself, but too late to free the blob. */
  private static void requireEnd(ObjectInputStream in, String subject)
      throws IOException, ClassNotFoundException {
    try {
      in.readObject();
    } catch (OptionalDataException e) {
      if (e.eof) {
        return;
      }
    }
    throw new StreamCorruptedException(subject + " has data after its checksum");
  }
}
