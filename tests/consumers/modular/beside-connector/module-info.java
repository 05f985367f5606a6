/** An application with MariaDB Connector/J, into whose module the jar is patched. */
module app {
  requires org.mariadb.jdbc;
}
