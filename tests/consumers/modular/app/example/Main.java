package example;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.nativeblob.NativeBlobs;

/** Uses a blob from a named module, and sends it through the wrapper to the database at a URL. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) throws Exception {
    try (NativeBlob blob = new NativeBlob(new byte[] {3, 5, 8})) {
      System.out.println(blob + " in " + blob.getClass().getModule());
      System.out.println("came back: " + comesBack(blob, arguments[0]));
    }
  }

  private static boolean comesBack(NativeBlob blob, String url) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        PreparedStatement echo = connection.prepareStatement("SELECT CAST(? AS BINARY(3))")) {
      echo.setBlob(1, blob);
      try (ResultSet rows = echo.executeQuery()) {
        return rows.next()
            && blob.equals(rows.getObject(1, NativeBlob.class))
            && fetches(connection);
      }
    }
  }

  private static boolean fetches(Connection connection) throws SQLException {
    try (NativeBlob text = NativeBlobs.fetch(connection, "SELECT 'four'")) {
      return text.length() == 4;
    }
  }
}
