package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

/** SQLite's driver. */
final class SqliteProfile extends DriverProfile {
  SqliteProfile() {
    super(Writes.STAY_IN_THE_BLOB, Binding.NEEDS_STREAM);
  }

  @Override
  public boolean lacksAllBlobs() {
    return true;
  }
}
