package org.mariadb.jdbc.bench;

import java.lang.reflect.Constructor;
import java.net.URL;
import java.net.URLClassLoader;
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
  MARIADB_4("MariaDbBlob 4.0"),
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

  Factory factory() throws Exception {
    return switch (this) {
      case NATIVE -> NativeBlob::new;
      case MARIADB -> MariaDbBlob::new;
      case MARIADB_4 -> connectorJ4();
      case MYSQL -> bytes -> new com.mysql.cj.jdbc.Blob(bytes, null);
      case DERBY -> derby();
      case SERIAL -> SerialBlob::new;
    };
  }

  private static Factory connectorJ4() throws Exception {
    URL[] jar = {Bench.inProject("build/bench/connector-j-4.jar").toUri().toURL()};
    Constructor<? extends Blob> constructor =
        new URLClassLoader(jar, ClassLoader.getPlatformClassLoader())
            .loadClass(MariaDbBlob.class.getName())
            .asSubclass(Blob.class)
            .getConstructor(byte[].class);
    return bytes -> {
      try {
        return constructor.newInstance((Object) bytes);
      } catch (ReflectiveOperationException e) {
        throw new SQLException(e);
      }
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
