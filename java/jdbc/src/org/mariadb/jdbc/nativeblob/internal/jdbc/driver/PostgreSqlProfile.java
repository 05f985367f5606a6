package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import java.sql.SQLException;

/** PostgreSQL's driver. */
final class PostgreSqlProfile extends DriverProfile {
  PostgreSqlProfile() {
    super(Writes.REACH_THE_DATABASE, Binding.COPIES_VALUE);
  }

  @Override
  public boolean hasLargeObjects() {
    return true;
  }

  @Override
  public boolean isLargeObject(DriverCall<String> columnTypeName) throws SQLException {
    return "oid".equals(columnTypeName.run());
  }
}
