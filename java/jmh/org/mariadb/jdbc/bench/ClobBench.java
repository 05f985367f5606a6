package org.mariadb.jdbc.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.sql.Clob;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.mariadb.jdbc.MariaDbClob;
import org.mariadb.jdbc.NativeClob;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** NativeClob beside Connector/J's MariaDbClob. */
@State(Scope.Thread)
public class ClobBench extends Measured {
  private static final int PIECE = 8 * Units.KIB;
  private static final int SHORT = 16;

  /** What the clobs are filled with. */
  public enum Text {
    /** The licences that come with the JDK, repeated. */
    ASCII,
    /** The same, with one word in eight from other scripts. MariaDbClob cannot append to emoji. */
    MIXED
  }

  @Param({"NATIVE", "MARIADB"})
  public Contender contender;

  @Param public Text text;

  /** In characters. */
  @Param("4194304")
  public int size;

  private String content;
  private byte[] utf8;
  private List<String> pieces;
  private String ending;
  private String middle;
  private char[] buffer;
  private Clob clob;

  @Setup
  public void prepare() throws IOException, SQLException {
    ending = text == Text.ASCII ? "the last of it 7" : "the last € of 文字";
    middle = "x".repeat(SHORT);
    StringBuilder all = new StringBuilder(words(text, size));
    all.replace(size / 2, size / 2 + SHORT, middle).replace(size - SHORT, all.length(), ending);
    content = all.toString();
    pieces = new ArrayList<>();
    for (int at = 0; at < size; at += PIECE) {
      pieces.add(content.substring(at, at + PIECE));
    }
    utf8 = content.getBytes(UTF_8);
    buffer = new char[PIECE];
    clob = create(utf8.clone());
    Check.equal(clob.getSubString(1, size).compareTo(content), 0);
  }

  @TearDown
  public void checkAndFree() throws SQLException {
    Check.equal(clob.getSubString(1, size).compareTo(content), 0);
    clob.free();
  }

  @Benchmark
  public long position() throws SQLException {
    return Check.equal(clob.position(ending, 1), size - SHORT + 1L);
  }

  @Benchmark
  public long length() throws SQLException {
    return Check.equal(clob.length(), size);
  }

  @Benchmark
  public long shortSubString() throws SQLException {
    return Check.equal(clob.getSubString(size - SHORT + 1L, SHORT).compareTo(ending), 0);
  }

  @Benchmark
  public void append() throws SQLException {
    Clob grown = create(new byte[0]);
    long position = 1;
    for (String piece : pieces) {
      position += grown.setString(position, piece);
    }
    Check.equal(position, size + 1L);
    grown.free();
  }

  @Benchmark
  public long readByReader() throws SQLException, IOException {
    long total = 0;
    try (Reader in = clob.getCharacterStream()) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        total += count;
      }
    }
    Check.equal(buffer[PIECE - 1], ending.charAt(SHORT - 1));
    return Check.equal(total, size);
  }

  @Benchmark
  public String readAsString() throws SQLException {
    String all = clob.getSubString(1, size);
    Check.equal(all.lastIndexOf(ending), size - SHORT);
    return all;
  }

  @Benchmark
  public long readAsUtf8() throws SQLException, IOException {
    try (InputStream in = clob.getAsciiStream()) {
      return Check.equal(in.readAllBytes().length, utf8.length);
    }
  }

  @Benchmark
  public Clob createAndFree() throws SQLException {
    Clob made = create(utf8);
    made.free();
    return made;
  }

  /** What making a clob of UTF-8 must do at least. It is the same for either contender. */
  @Benchmark
  public long newString() {
    return Check.equal(new String(utf8, UTF_8).length(), size);
  }

  @Benchmark
  public long overwriteAll() throws SQLException {
    return Check.equal(clob.setString(1, content), size);
  }

  @Benchmark
  public long overwriteStart() throws SQLException {
    return Check.equal(clob.setString(1, content, 0, SHORT), SHORT);
  }

  @Benchmark
  public long overwriteMiddle() throws SQLException {
    return Check.equal(clob.setString(size / 2 + 1L, middle), SHORT);
  }

  private Clob create(byte[] bytes) {
    return contender == Contender.NATIVE ? new NativeClob(bytes) : new MariaDbClob(bytes);
  }

  /** Returns more than {@code size} characters. */
  static String words(Text text, int size) throws IOException {
    String ascii = new String(Data.TEXT.bytes(2 * size), US_ASCII).replace('\uFFFD', '?');
    if (text == Text.ASCII) {
      return ascii;
    }
    List<String> foreign = List.of("größer", "€12", "лицензия", "許可証");
    SplittableRandom random = new SplittableRandom(1);
    return Pattern.compile("\\w+")
        .matcher(ascii)
        .replaceAll(
            word -> random.nextInt(8) > 0 ? "$0" : foreign.get(random.nextInt(foreign.size())));
  }
}
