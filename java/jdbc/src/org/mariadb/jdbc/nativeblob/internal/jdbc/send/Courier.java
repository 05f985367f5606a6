package org.mariadb.jdbc.nativeblob.internal.jdbc.send;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;

/**
 * Takes one of the driver's commands to the server, with the uploads in place of their tokens.
 *
 * <p>A server is slow to parse a long literal, and escaping may double it. So SQL that only stores
 * its uploads is prepared with a placeholder for each, and they go ahead of its execution as long
 * data. In any other command, each is written where its token was.
 */
public final class Courier {
  private static final byte QUERY = 0x03;
  private static final byte PREPARE = 0x16;
  private static final byte EXECUTE = 0x17;
  private static final byte LONG_DATA = 0x18;
  private static final byte CLOSE = 0x19;
  private static final byte BULK_EXECUTE = (byte) 0xfa;

  private static final byte BLOB_TYPE = (byte) 252;
  private static final byte STRING_TYPE = (byte) 253;
  private static final int UNKNOWN_ERROR = 1105;

  /** A command's code, a statement's number and a parameter's. */
  private static final int LONG_DATA_HEAD = 7;

  private static final int MAX_LONG_DATA = 128 * 1024 - Packets.HEADER;

  /**
   * Errors of a PREPARE that the query would have met too: a timeout, a deadlock, a cancellation, a
   * missing table. Some have ended the transaction, so the query must not be tried after them.
   */
  private static final Pattern FINAL_ERROR =
      Pattern.compile("(1205|3024|1969) .*|\\d+ (08|40|70|42S).*");

  /**
   * MySQL gives this before it executes, where it would store a literal with a warning or give
   * another error.
   */
  private static final String INCONVERTIBLE_PARAMETER = "3988 ";

  private final Line line;
  private final Uploads uploads;
  private final Packets.Message command;
  private final byte[] payload;

  public Courier(Line line, Uploads uploads, Packets.Message command) {
    this.line = line;
    this.uploads = uploads;
    this.command = command;
    payload = command.payload;
  }

  public void deliver() throws IOException {
    // Any other sequence number is part of a log-in or of a file.
    byte code = command.sequence == 0 && payload.length > 0 ? payload[0] : 0;
    String text = new String(payload, ISO_8859_1);
    if (code == LONG_DATA) {
      Upload upload = uploads.find(text.substring(LONG_DATA_HEAD));
      if (upload != null) {
        sendLongData(Arrays.copyOf(payload, LONG_DATA_HEAD), upload);
        return;
      }
    }
    boolean hasValues = code == QUERY || code == EXECUTE || code == BULK_EXECUTE;
    List<Splice> splices = hasValues ? Splice.findAll(text, code == QUERY, uploads) : List.of();
    if (splices.isEmpty()) {
      Packets.send(line::send, payload, command.sequence);
      return;
    }
    splices.forEach(splice -> splice.upload.isSent = true);
    if (code == BULK_EXECUTE) {
      sendBulk(splices);
    } else if (code == EXECUTE || !sendPrepared(text, splices)) {
      long size = sizeOf(0, payload.length, splices);
      if (size < uploads.limit) {
        sendInline(0, 0, payload.length, splices, size);
      } else {
        // MySQL's driver would take it that the server has seen the types in an EXECUTE.
        refuse(size, code == QUERY);
      }
    }
  }

  /** Returns false if the SQL is not for that, or the server will not prepare it. */
  private boolean sendPrepared(String text, List<Splice> splices) throws IOException {
    // MySQL's query attributes come before the SQL, which starts with neither of these bytes.
    boolean countsAttributes = text.startsWith("\0\1", 1);
    StringBuilder sql = new StringBuilder();
    int at = countsAttributes ? 3 : 1;
    for (Splice splice : splices) {
      sql.append(text, at, splice.start).append('?');
      at = splice.end;
    }
    sql.append(text, at, text.length());
    boolean escapes = splices.stream().noneMatch(Splice::showsNoEscapes);
    if (!StoringSql.onlyStores(sql, splices.size(), escapes) || !line.takeTurn()) {
      return false;
    }
    Packets.send(line::send, sql.insert(0, (char) PREPARE).toString().getBytes(ISO_8859_1), 0);
    List<byte[]> prepared = Packets.split(line.answer());
    String error = errorIn(prepared);
    if (!error.isEmpty()) {
      boolean isFinal = FINAL_ERROR.matcher(error).matches();
      if (isFinal) {
        reply(prepared);
      }
      return isFinal;
    }
    ByteBuffer first = Packets.fields(prepared.get(0));
    int statement = first.getInt(1);
    // An execution would not repeat the warnings that the parser has given.
    boolean isAsMeant = first.getChar(7) == splices.size() && first.getChar(10) == 0;
    if (isAsMeant) {
      execute(statement, splices, countsAttributes);
      List<byte[]> answer = Packets.split(line.answer());
      isAsMeant = !errorIn(answer).startsWith(INCONVERTIBLE_PARAMETER);
      if (isAsMeant) {
        reply(TextRows.of(answer, prepared));
      }
    }
    Packets.send(line::send, about(CLOSE, statement, 0).array(), 0);
    return isAsMeant;
  }

  private void execute(int statement, List<Splice> splices, boolean countsAttributes)
      throws IOException {
    int count = splices.size();
    // No cursor and one iteration; then no NULLs, and the types.
    ByteBuffer execute = about(EXECUTE, statement, 16 + 4 * count).put((byte) 0).putInt(1);
    execute
        .put(countsAttributes ? Packets.encode(count) : new byte[0])
        .put(new byte[(count + 7) / 8])
        .put((byte) 1);
    for (int index = 0; index < count; index++) {
      Upload upload = splices.get(index).upload;
      sendLongData(about(LONG_DATA, statement, 2).putShort((short) index).array(), upload);
      execute
          .put(upload.isText() ? STRING_TYPE : BLOB_TYPE)
          .put(new byte[countsAttributes ? 2 : 1]);
    }
    Packets.send(line::send, Arrays.copyOf(execute.array(), execute.position()), 0);
  }

  /** Sends a value in short commands, which the server joins and does not answer. */
  private void sendLongData(byte[] head, Upload upload) throws IOException {
    upload.isSent = true;
    ByteBuffer packet =
        uploads.buffer((int) Math.min(MAX_LONG_DATA, uploads.limit - 1) + Packets.HEADER);
    int start = packet.putInt(0).put(head).position();
    OutputStream out =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            write(new byte[] {(byte) b}, 0, 1);
          }

          @Override
          public void write(byte[] bytes, int offset, int count) throws IOException {
            for (int at = offset, end = offset + count; at < end; ) {
              if (!packet.hasRemaining()) {
                flush();
              }
              int part = Math.min(packet.remaining(), end - at);
              packet.put(bytes, at, part);
              at += part;
            }
          }

          @Override
          public void flush() throws IOException {
            line.send(
                packet.putInt(0, packet.position() - Packets.HEADER).array(), 0, packet.position());
            packet.position(start);
          }
        };
    upload.writeTo(out);
    out.flush();
  }

  /**
   * The driver has put all rows into one command, which with their values may have to be several.
   */
  private void sendBulk(List<Splice> splices) throws IOException {
    List<Integer> rows = Bulk.rowStarts(payload, uploads.parameters);
    int head = rows.get(0);
    // The server holds a whole command, and the driver would have ended one at a full packet.
    long most = Math.min(uploads.limit, Packets.MAX_PAYLOAD);
    List<Integer> cuts = new ArrayList<>(List.of(head));
    long size = head;
    for (int row = 1; row < rows.size(); row++) {
      long rowSize = sizeOf(rows.get(row - 1), rows.get(row), splices);
      if (head + rowSize >= uploads.limit) {
        refuse(head + rowSize, true);
        return;
      }
      if (size > head && size + rowSize >= most) {
        cuts.add(rows.get(row - 1));
        size = head;
      }
      size += rowSize;
    }
    cuts.add(payload.length);
    if (cuts.size() > 2 && !line.takeTurn()) {
      refuse(sizeOf(0, payload.length, splices), false);
    }
    List<byte[]> answer = List.of();
    for (int part = 1; part < cuts.size() && !Bulk.hasFailed(answer); part++) {
      int from = cuts.get(part - 1);
      sendInline(head, from, cuts.get(part), splices, head + sizeOf(from, cuts.get(part), splices));
      if (cuts.size() == 2) {
        return;
      }
      answer = Bulk.merge(answer, Packets.split(line.answer()));
    }
    reply(answer);
  }

  /** Sends the payload up to {@code head}, and from {@code from} to {@code to}, as one command. */
  private void sendInline(int head, int from, int to, List<Splice> splices, long size)
      throws IOException {
    Packets.Framer out = new Packets.Framer(line::send, size, 0);
    out.write(payload, 0, head);
    int at = from;
    for (Splice splice : within(from, to, splices)) {
      out.write(payload, at, splice.start - at);
      splice.writeTo(out);
      at = splice.end;
    }
    out.write(payload, at, to - at);
    out.close(); // Not after a failure, when the command must stay unfinished.
  }

  private static long sizeOf(int from, int to, List<Splice> splices) throws IOException {
    long size = (long) to - from;
    for (Splice splice : within(from, to, splices)) {
      size += splice.size() - (splice.end - splice.start);
    }
    return size;
  }

  private static List<Splice> within(int from, int to, List<Splice> splices) {
    return splices.subList(countBefore(from, splices), countBefore(to, splices));
  }

  private static int countBefore(int offset, List<Splice> splices) {
    int low = 0;
    for (int high = splices.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (splices.get(middle).start < offset) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Answers in the place of the server, which would close the connection. */
  private void refuse(long size, boolean mayAnswer) throws IOException {
    String message = Uploads.tooLarge("The statement has " + size + " bytes", uploads.limit);
    if (!mayAnswer || !line.takeTurn()) {
      throw new IOException(message);
    }
    byte[] text = ("#" + SqlStates.TOO_LARGE + message).getBytes(US_ASCII);
    reply(
        List.of(
            Packets.fields(new byte[3 + text.length])
                .put(Packets.ERROR)
                .putShort((short) UNKNOWN_ERROR)
                .put(text)
                .array()));
  }

  private void reply(List<byte[]> answer) throws IOException {
    line.reply(Packets.join(answer, command));
  }

  /** Returns the number and the SQLState of an answer that is an error, and else nothing. */
  private static String errorIn(List<byte[]> answer) {
    byte[] first = answer.get(0);
    return first[0] == Packets.ERROR
        ? (int) Packets.fields(first).getChar(1) + " " + new String(first, 4, 5, ISO_8859_1)
        : "";
  }

  private static ByteBuffer about(byte code, int statement, int more) {
    return Packets.fields(new byte[5 + more]).put(code).putInt(statement);
  }
}
