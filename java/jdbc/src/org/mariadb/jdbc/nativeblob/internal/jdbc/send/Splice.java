package org.mariadb.jdbc.nativeblob.internal.jdbc.send;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The place of one token in a command, and the form in which its value goes there. */
final class Splice {
  private static final String TOKEN = Upload.PREFIX + "[f-u]{" + Upload.LETTERS + "}";
  private static final int TOKEN_LENGTH = Upload.PREFIX.length() + Upload.LETTERS + 1;
  private static final byte[] DIGITS = "0123456789ABCDEF".getBytes(US_ASCII);

  private static final Pattern IN_SQL =
      Pattern.compile(
          "(?:_binary ?)?'("
              + TOKEN
              + ")(\\\\{1,2})'|(?i:x'("
              + hexOf(Upload.PREFIX)
              + "\\p{XDigit}{"
              + 2 * Upload.LETTERS
              + "}5c)')");

  private static final Pattern WITH_LENGTH =
      Pattern.compile(String.format("\\x%02x(%s)\\\\", TOKEN_LENGTH, TOKEN));

  private enum Form {
    WITH_LENGTH,
    QUOTED,
    QUOTED_WITH_BACKSLASHES,
    HEX
  }

  final int start;
  final int end;
  final Upload upload;
  private final Form form;

  private Splice(MatchResult place, Upload upload, Form form) {
    // Before text, _binary is the application's own.
    boolean isQuotedText = upload.isText() && form != Form.WITH_LENGTH && place.group(1) != null;
    start = isQuotedText ? place.start(1) - 1 : place.start();
    end = place.end();
    this.upload = upload;
    this.form = form;
  }

  /** Finds the tokens in a command, which is given with a character for each byte. */
  static List<Splice> findAll(String command, boolean isSql, Uploads uploads) throws IOException {
    List<Splice> found = new ArrayList<>();
    for (Matcher place = (isSql ? IN_SQL : WITH_LENGTH).matcher(command); place.find(); ) {
      boolean isHex = place.group(1) == null;
      Upload upload =
          uploads.find(
              isHex
                  ? new String(new BigInteger(place.group(3), 16).toByteArray(), US_ASCII)
                  : place.group(1) + "\\");
      if (upload != null) {
        found.add(
            new Splice(
                place, upload, isSql ? formInSql(place.group(2), upload) : Form.WITH_LENGTH));
      }
    }
    return found;
  }

  /**
   * Whether a backslash escapes the next character in this command's strings, as far as this shows.
   */
  boolean showsNoEscapes() {
    return form == Form.QUOTED;
  }

  /** How many bytes {@link #writeTo} writes. */
  long size() throws IOException {
    return form == Form.WITH_LENGTH
        ? Packets.encode(upload.size()).length + upload.size()
        : Counter.count(this::writeTo);
  }

  /** Writes the value as the driver wrote its token. */
  void writeTo(OutputStream out) throws IOException {
    if (form == Form.WITH_LENGTH) {
      out.write(Packets.encode(upload.size()));
      upload.writeTo(out);
    } else {
      out.write((form == Form.HEX ? "x'" : upload.isText() ? "'" : "_binary'").getBytes(US_ASCII));
      upload.writeTo(new Escaper(out));
      out.write('\'');
    }
  }

  /**
   * A driver writes a string in hex only where backslashes are plain, and it would lose its
   * character set. But the driver may be wrong about the mode, so a backslash is safe only in hex.
   */
  private static Form formInSql(@Nullable String backslashes, Upload upload) throws IOException {
    if (backslashes == null) {
      return upload.isText() && !upload.hasBackslash() ? Form.QUOTED : Form.HEX;
    }
    return backslashes.length() == 2 ? Form.QUOTED_WITH_BACKSLASHES : Form.QUOTED;
  }

  private static String hexOf(String text) {
    return new BigInteger(text.getBytes(US_ASCII)).toString(16);
  }

  private final class Escaper extends OutputStream {
    private final OutputStream out;
    private final byte[] buffer = new byte[16 * 1024];

    Escaper(OutputStream out) {
      this.out = out;
    }

    @Override
    public void write(int b) throws IOException {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int count) throws IOException {
      int filled = 0;
      for (int at = offset; at < offset + count; at++) {
        byte next = bytes[at];
        if (form == Form.HEX) {
          buffer[filled++] = DIGITS[next >> 4 & 15];
          next = DIGITS[next & 15];
        } else if (next == '\'' || (next == '\\' && form == Form.QUOTED_WITH_BACKSLASHES)) {
          buffer[filled++] = next;
        }
        buffer[filled++] = next;
        if (filled >= buffer.length - 1) {
          out.write(buffer, 0, filled);
          filled = 0;
        }
      }
      out.write(buffer, 0, filled);
    }
  }
}
