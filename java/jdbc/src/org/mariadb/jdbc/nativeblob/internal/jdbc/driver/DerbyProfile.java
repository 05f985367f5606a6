package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import java.sql.Clob;

/** Derby's embedded and network drivers. */
final class DerbyProfile extends DriverProfile {
  DerbyProfile() {
    super(Writes.STAY_IN_THE_BLOB, Binding.OPENS_STREAM, Trait.HAS_LOSSY_READERS);
  }

  /** The network driver turns a pair between two fetches into question marks. */
  @Override
  public boolean losesPairs(Clob clob) {
    return clob.getClass().getName().equals("org.apache.derby.client.am.ClientClob");
  }
}
