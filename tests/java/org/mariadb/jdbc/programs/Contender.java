package org.mariadb.jdbc.programs;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.mariadb.jdbc.testing.Route;

/** What is judged, and the driver that judges it. */
interface Contender {
  Contender DIRECT =
      new Contender() {
        @Override
        public Connection connect(String url, Setup setup) throws SQLException {
          return DriverManager.getConnection(
              Route.direct(url) + (setup.isLowest() ? Route.LOWEST : ""));
        }

        @Override
        public Connection connectJudge(String url) throws SQLException {
          return DriverManager.getConnection(url);
        }

        @Override
        public boolean readsStreams(Setup setup) {
          return !setup.replays();
        }
      };

  Connection connect(String url, Setup setup) throws SQLException;

  Connection connectJudge(String url) throws SQLException;

  /** Whether it reads streams and arrays itself, and so has the differences that come of that. */
  boolean readsStreams(Setup setup);
}
