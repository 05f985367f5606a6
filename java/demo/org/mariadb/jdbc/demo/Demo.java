package org.mariadb.jdbc.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.NullMarked;
import org.mariadb.jdbc.NativeBlob;

/** Carries a file into a NativeBlob, through a database and back, and shows that it is the same. */
@NullMarked
public final class Demo {
  private static final int POSITIONS_SHOWN = 10;

  private Demo() {}

  /** Exits with 0 only if the file came back unchanged. */
  public static void main(String[] arguments) {
    if (arguments.length == 1 && arguments[0].matches("--help|-h")) {
      System.out.println(Options.USAGE);
      return;
    }
    try {
      run(Options.parse(arguments));
    } catch (DemoFailure | SQLException | IOException e) {
      System.err.println("demo: " + String.valueOf(e.getMessage()).replaceAll("\\s*\\R\\s*", " "));
      System.exit(1);
    }
  }

  private static void run(Options options) throws DemoFailure, SQLException, IOException {
    MessageDigest before = sha256();
    try (NativeBlob original = load(options.file(), before);
        Database database = Database.open(options.url());
        NativeBlob returned = database.roundTrip(original)) {
      MessageDigest after = sha256();
      try (InputStream in =
          Progress.of("Checking", returned.getBinaryStream(), returned.length())) {
        new DigestInputStream(in, after).transferTo(OutputStream.nullOutputStream());
      }
      String sent = HexFormat.of().formatHex(before.digest());
      String received = HexFormat.of().formatHex(after.digest());

      print("File", options.file().toString());
      print("Database", database.name());
      print("Size", String.format(Locale.ROOT, "%,d bytes", returned.length()));
      if (options.find() != null) {
        print("Search", '"' + options.find() + "\" " + matches(returned, options.find()));
      }
      print("SHA-256 before", sent);
      print("SHA-256 after", received);
      if (!sent.equals(received)) {
        throw new DemoFailure("The file came back changed");
      }
      System.out.println("The file came back byte for byte.");
    }
  }

  private static NativeBlob load(Path file, MessageDigest digest) throws DemoFailure, SQLException {
    if (Files.isDirectory(file)) {
      throw new DemoFailure("Cannot read " + file + ": it is a folder");
    }
    try (InputStream in = Progress.of("Reading", Files.newInputStream(file), Files.size(file))) {
      return NativeBlob.fromStream(new DigestInputStream(in, digest));
    } catch (NoSuchFileException e) {
      throw new DemoFailure("Cannot read " + file + ": no such file");
    } catch (AccessDeniedException e) {
      throw new DemoFailure("Cannot read " + file + ": permission denied");
    } catch (IOException e) {
      throw new DemoFailure("Cannot read " + file + ": " + e.getMessage());
    }
  }

  private static String matches(NativeBlob blob, String text) throws SQLException {
    byte[] pattern = text.getBytes(UTF_8);
    StringJoiner shown = new StringJoiner(", ");
    long count = 0;
    for (long at = blob.position(pattern, 1); at != -1; at = blob.position(pattern, at + 1)) {
      if (++count <= POSITIONS_SHOWN) {
        shown.add(Long.toString(at));
      }
    }
    if (count == 0) {
      return "is not found";
    }
    String more = count > POSITIONS_SHOWN ? " and " + (count - POSITIONS_SHOWN) + " more" : "";
    return (count == 1 ? "is at position " : "is at positions ") + shown + more;
  }

  private static void print(String label, String value) {
    System.out.printf("%-15s %s%n", label, value);
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every JDK has SHA-256", e);
    }
  }
}
