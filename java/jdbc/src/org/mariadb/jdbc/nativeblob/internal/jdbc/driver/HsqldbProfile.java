package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import java.sql.Blob;

/** HSQLDB's driver. */
final class HsqldbProfile extends DriverProfile {
  HsqldbProfile() {
    super(Writes.STAY_IN_THE_BLOB, Binding.NEEDS_STREAM);
  }

  @Override
  public boolean mayWriteToRow(Blob blob) {
    return blob.getClass().getName().equals("org.hsqldb.jdbc.JDBCBlobClient");
  }
}
