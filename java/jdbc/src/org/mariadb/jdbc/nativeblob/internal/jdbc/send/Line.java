package org.mariadb.jdbc.nativeblob.internal.jdbc.send;

import java.io.IOException;

/** A connection's socket, while the driver is writing a command to it. */
public interface Line {
  void send(byte[] bytes, int offset, int count) throws IOException;

  /**
   * Sets the answers to the driver's earlier commands aside for it. Returns false if answers cannot
   * be told apart on this connection, in which case neither of the methods below may be called.
   */
  boolean takeTurn() throws IOException;

  /** Reads the whole answer to what has been sent since. */
  byte[] answer() throws IOException;

  /** Gives the driver the answer to its command. */
  void reply(byte[] answer);
}
