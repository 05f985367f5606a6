package org.mariadb.jdbc.nativeblob.internal.jdbc.send;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** MariaDB's command that executes a statement for many rows of parameters, and its answer. */
final class Bulk {
  /** The command's code, the statement's number and the flags. The parameters' types follow. */
  private static final int TYPES = 7;

  private Bulk() {}

  /** Returns the offset of each row, and then of the end. */
  static List<Integer> rowStarts(byte[] command, int parameters) {
    ByteBuffer in = Packets.fields(command).position(TYPES + 2 * parameters);
    List<Integer> starts = new ArrayList<>(List.of(in.position()));
    while (in.hasRemaining()) {
      for (int index = 0; index < parameters; index++) {
        boolean hasValue = in.get() == 0;
        if (hasValue) {
          int width = Packets.widthOf(Byte.toUnsignedInt(command[TYPES + 2 * index]));
          int length = width >= 0 ? width : (int) Packets.number(in);
          in.position(in.position() + length);
        }
      }
      starts.add(in.position());
    }
    return starts;
  }

  static boolean hasFailed(List<byte[]> answer) {
    return !answer.isEmpty() && answer.get(answer.size() - 1)[0] == Packets.ERROR;
  }

  /** Returns the answer that the server would have given if two commands had been one. */
  static List<byte[]> merge(List<byte[]> first, List<byte[]> second) {
    if (first.isEmpty() || hasFailed(second)) {
      return second;
    }
    if (first.size() > 1) {
      // A result, with a row for each row of parameters.
      List<byte[]> rows = new ArrayList<>(first.subList(0, first.size() - 1));
      second.stream().filter(packet -> packet[0] == Packets.OK).forEach(rows::add);
      rows.add(second.get(second.size() - 1));
      return rows;
    }
    ByteBuffer before = Packets.fields(first.get(0)).position(1);
    ByteBuffer after = Packets.fields(second.get(0)).position(1);
    ByteBuffer ok = Packets.fields(new byte[after.capacity() + 16]).put(Packets.OK);
    ok.put(Packets.encode(Packets.number(before) + Packets.number(after)));
    long firstKey = Packets.number(before);
    long laterKey = Packets.number(after);
    ok.put(Packets.encode(firstKey != 0 ? firstKey : laterKey));
    before.getChar();
    ok.putChar(after.getChar())
        .putChar((char) Math.min(before.getChar() + after.getChar(), Character.MAX_VALUE))
        .put(after);
    return List.of(Arrays.copyOf(ok.array(), ok.position()));
  }
}
