/** An application without MariaDB Connector/J. */
module app {
  requires java.sql;
  requires dev.nativeblob;
}
