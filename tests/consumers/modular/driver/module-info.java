/** A driver that has Connector/J's module and package, and uses NativeBlob itself. */
module org.mariadb.jdbc {
  requires java.sql;
}
