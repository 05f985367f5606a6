package org.mariadb.jdbc.nativeblob.internal.jdbc.send;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * Turns the answer to an EXECUTE into the answer to a query. It has rows only for a RETURNING
 * clause.
 */
final class TextRows {
  /** Each definition starts with the name of its catalogue, "def". */
  private static final byte DEFINITION = 3;

  private static final int UNSIGNED = 32;
  private static final int ZERO_FILLED = 64;
  private static final int ANY_SCALE = 31;

  private static final int FLOAT = 4;
  private static final int DOUBLE = 5;
  private static final int TIMESTAMP = 7;
  private static final int DATE = 10;
  private static final int TIME = 11;
  private static final int DATETIME = 12;

  private final int width;
  private final int type;
  private final int flags;
  private final int scale;

  /** Describes one column. */
  private TextRows(byte[] definition) {
    ByteBuffer fields = Packets.fields(definition).position(definition.length - 10);
    width = fields.getInt();
    type = Byte.toUnsignedInt(fields.get());
    flags = fields.getChar();
    scale = Byte.toUnsignedInt(fields.get());
  }

  /** {@code prepared} is the answer to the PREPARE, whose definitions a server need not repeat. */
  static List<byte[]> of(List<byte[]> answer, List<byte[]> prepared) {
    byte[] first = answer.get(0);
    if (first[0] == Packets.OK || first[0] == Packets.ERROR) {
      return answer;
    }
    ByteBuffer head = Packets.fields(first);
    int count = (int) Packets.number(head);
    List<byte[]> text = new ArrayList<>(answer);
    if (head.hasRemaining() && head.get() == 0) {
      first[first.length - 1] = 1;
      List<byte[]> known =
          prepared.stream().filter(it -> it[0] == DEFINITION).collect(Collectors.toList());
      text.addAll(1, known.subList(known.size() - count, known.size()));
    }
    List<TextRows> columns =
        text.subList(1, 1 + count).stream().map(TextRows::new).collect(Collectors.toList());
    text.subList(1 + count, text.size())
        .replaceAll(packet -> packet[0] == Packets.OK ? row(packet, columns) : packet);
    return text;
  }

  private static byte[] row(byte[] binary, List<TextRows> columns) {
    // After a marker comes a bit for each NULL, from the third on.
    ByteBuffer in = Packets.fields(binary).position(1 + (columns.size() + 9) / 8);
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    for (int index = 0; index < columns.size(); index++) {
      if ((binary[1 + (index + 2) / 8] >> (index + 2) % 8 & 1) == 1) {
        text.write(Packets.NULL);
      } else {
        byte[] value = columns.get(index).read(in);
        text.writeBytes(Packets.encode(value.length));
        text.writeBytes(value);
      }
    }
    return text.toByteArray();
  }

  private byte[] read(ByteBuffer in) {
    if (Packets.widthOf(type) > 0) {
      String number =
          type == FLOAT
              ? decimal(in.getFloat())
              : type == DOUBLE ? decimal(in.getDouble()) : integer(in);
      int zeros = (flags & ZERO_FILLED) == 0 ? 0 : Math.max(width - number.length(), 0);
      return ("0".repeat(zeros) + number).getBytes(US_ASCII);
    }
    byte[] value = Packets.string(in);
    boolean isTime = type == TIMESTAMP || type == DATE || type == TIME || type == DATETIME;
    // The server leaves out the last fields if they are zero.
    return isTime ? time(Packets.fields(Arrays.copyOf(value, 12))).getBytes(US_ASCII) : value;
  }

  private String integer(ByteBuffer in) {
    byte[] bytes = new byte[Long.BYTES];
    in.get(bytes, 0, Packets.widthOf(type));
    long number = Packets.fields(bytes).getLong();
    int unused = Long.SIZE - Byte.SIZE * Packets.widthOf(type);
    return (flags & UNSIGNED) != 0
        ? Long.toUnsignedString(number)
        : Long.toString(number << unused >> unused);
  }

  /**
   * As a server writes it: to a fixed scale, or else to six digits for a FLOAT and as few as tell a
   * DOUBLE apart.
   */
  private String decimal(double number) {
    BigDecimal exact = new BigDecimal(number);
    BigDecimal shortest =
        exact.round(
            new MathContext(type == FLOAT && scale >= ANY_SCALE ? 6 : 1, RoundingMode.HALF_EVEN));
    for (int digits = 2;
        (type == DOUBLE || scale < ANY_SCALE) && shortest.doubleValue() != number;
        digits++) {
      shortest = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
    }
    if (scale < ANY_SCALE) {
      return (shortest.scale() > scale ? exact : shortest)
          .setScale(scale, RoundingMode.HALF_EVEN)
          .toPlainString();
    }
    shortest = shortest.stripTrailingZeros();
    int exponent = shortest.precision() - shortest.scale() - 1;
    boolean isPlain = exponent >= -15 && (exponent < 15 || shortest.scale() > 0);
    return isPlain
        ? shortest.toPlainString()
        : shortest.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }

  private String time(ByteBuffer in) {
    String start;
    if (type == TIME) {
      start = format("%s%02d", in.get() == 0 ? "" : "-", 24L * in.getInt() + in.get());
    } else {
      start = format("%04d-%02d-%02d", in.getShort(), in.get(), in.get());
      if (type == DATE) {
        return start;
      }
      start += format(" %02d", in.get());
    }
    String whole = start + format(":%02d:%02d", in.get(), in.get());
    int micros = in.getInt();
    int digits = scale <= 6 ? scale : micros == 0 ? 0 : 6;
    return digits == 0 ? whole : whole + format(".%06d", micros).substring(0, 1 + digits);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
