package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

/** What sets a driver apart. One that is unknown has none. */
public enum Trait {
  /** It gives a blob of any binary column, and loses a surrogate pair that two reads share. */
  SPEAKS_MYSQL,
  /** Its LOB methods are only for columns that hold the number of a large object. */
  SPEAKS_POSTGRESQL,
  LACKS_BLOBS,
  /** It also names the type of a TINYINT(1) BIT. */
  CALLS_BOOLEANS_BITS,
  /** {@code getBlob} is the best way to a binary value. */
  HAS_CHEAP_BLOBS,
  /** {@code getClob} takes any text column, and costs no further copy on the heap. */
  HAS_CHEAP_CLOBS,
  /** The reader of a CLOB may lose surrogate pairs, so {@code getClob} must be used. */
  HAS_LOSSY_READERS,
  /** Its clobs are blobs of UTF-8 too, and their {@code toString} gives the text. */
  HAS_UTF8_CLOBS,
  /**
   * With the fetch size {@link Integer#MIN_VALUE} it holds no row, and each column can be read only
   * once.
   */
  STREAMS_VALUES,
  /** Its streams and readers go on reading from a row's array, which may later change. */
  LENDS_ROWS,
  /**
   * The server does not convert a clob's or a reader's text. And it serializes an object of the
   * type OTHER.
   */
  SENDS_TEXT_AS_BYTES,
  /** It quotes a string for the {@code sql_mode} that it found at connect. */
  KEEPS_FIRST_MODE,
  /** It sends all of a batch before it reads the first answer. */
  PIPELINES_BATCHES,
  /** It may join a batch's entries into one statement, as far as their sizes allow. */
  JOINS_BATCHES,
  /** Its {@code clearBatch} may leave a prepared statement's entries, which then still run. */
  KEEPS_CLEARED_BATCHES,
  CLOSES_STREAMS,
  PARSES_URLS_AS_URIS,
  /** {@code getMoreResults(CLOSE_ALL_RESULTS)} closes the result that it leaves. */
  CLOSES_ALL_RESULTS,
  /** It may send a transaction's statements again, with their parameters, and drop the answers. */
  REPLAYS,

  // Of one class of its LOBs.

  /** The clob loses surrogate pairs, unless its pieces are read to overlap. */
  LOSES_PAIRS,
  /** The blob is void once the cursor moves. */
  IS_READ_ONCE,
  /** The blob writes to its row, if the result is updatable. */
  WRITES_TO_ROW,

  // Of one of its statements.

  /** It cuts a stream to the length that a setter was given. */
  CUTS_STREAMS,
  /** It tries to take a stream back to its start after sending it. */
  REWINDS_STREAMS,
  REWINDS_READERS,
  /** Its parameters go by the binary protocol. */
  IS_PREPARED_ON_SERVER
}
