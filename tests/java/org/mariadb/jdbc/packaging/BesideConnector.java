package org.mariadb.jdbc.packaging;

import org.mariadb.jdbc.NativeBlob;

/** An application that uses both jars, from a package that neither has. */
public final class BesideConnector {
  private BesideConnector() {}

  public static void main(String[] arguments) throws ClassNotFoundException {
    Class.forName("org.mariadb.jdbc.Driver");
    try (NativeBlob blob = new NativeBlob(new byte[3])) {
      System.out.println(blob);
    }
  }
}
