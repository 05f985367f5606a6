package org.mariadb.jdbc;

/** Makes a blob of a column, as a driver's row decoder does. */
public final class Decoder {
  public static void main(String[] arguments) {
    byte[] row = {3, 'a', 'b', 'c'};
    try (NativeBlob blob = NativeBlob.safeMariaDbBlob(row, 1, row[0])) {
      System.out.println(blob);
    }
  }
}
