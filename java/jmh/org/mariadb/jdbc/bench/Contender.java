package org.mariadb.jdbc.bench;

import java.sql.Blob;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import javax.sql.rowset.serial.SerialBlob;
import org.mariadb.jdbc.MariaDbBlob;
import org.mariadb.jdbc.NativeBlob;

/** The Blob classes that are compared. */
public enum Contender {
  NATIVE("NativeBlob"),
  MARIADB("MariaDbBlob"),

  MYSQL("MySQL"),
  DERBY("Derby"),
  SERIAL("SerialBlob");

  final String label;

  Contender(String label) {
    this.label = label;
  }

  interface Factory {
    /** MariaDB's and MySQL's blobs keep the array itself; the others copy it. */
    Blob of(byte[] bytes) throws SQLException;
  }

  Factory factory() throws SQLException {
    return switch (this) {
      case NATIVE -> NativeBlob::new;
      case MARIADB -> MariaDbBlob::new;

      case MYSQL -> bytes -> new com.mysql.cj.jdbc.Blob(bytes, null);
      case DERBY -> derby();
      case SERIAL -> SerialBlob::new;
    };
  }

  private static Factory derby() throws SQLException {
    System.setProperty("derby.stream.error.method", "java.io.OutputStream.nullOutputStream");
    Connection connection = DriverManager.getConnection("jdbc:derby:memory:bench;create=true");
    return bytes -> {
      Blob blob = connection.createBlob();
      blob.setBytes(1, bytes);
      return blob;
    };
  }
}
