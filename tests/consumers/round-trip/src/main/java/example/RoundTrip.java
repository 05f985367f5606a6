package example;

import java.net.URL;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.Random;
import org.mariadb.jdbc.NativeBlob;

/** Carries a blob through a database, and says which jar did it, and whether with our driver. */
public final class RoundTrip {
  private static final String URL = "derby:memory:db;create=true";

  private RoundTrip() {}

  public static void main(String[] arguments) throws Exception {
    byte[] content = new byte[3 << 20];
    new Random(1).nextBytes(content);
    boolean hasDriver =
        DriverManager.drivers()
            .anyMatch(it -> it.getClass().getName().contains("NativeBlobDriver"));
    try (Connection connection =
            DriverManager.getConnection((hasDriver ? "jdbc:nativeblob:" : "jdbc:") + URL);
        Statement statement = connection.createStatement();
        NativeBlob sent = new NativeBlob(content)) {
      statement.execute("CREATE TABLE files (content BLOB)");
      try (PreparedStatement insert = connection.prepareStatement("INSERT INTO files VALUES (?)")) {
        insert.setBlob(1, sent);
        insert.execute();
      }
      try (ResultSet rows = statement.executeQuery("SELECT content FROM files")) {
        rows.next();
        try (NativeBlob received =
            hasDriver ? rows.getObject(1, NativeBlob.class) : NativeBlob.copyOf(rows.getBlob(1))) {
          if (!received.equals(sent) || received.length() != content.length) {
            throw new AssertionError("Sent " + sent + " and received another " + received);
          }
        }
      }
    }
    Path jar =
        Path.of(NativeBlob.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    System.out.println("Round trip succeeded with " + jar + ", driver: " + hasDriver);
  }
}
