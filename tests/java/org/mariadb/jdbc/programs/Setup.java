package org.mariadb.jdbc.programs;

import java.util.List;
import org.mariadb.jdbc.testing.Route;

/**
 * What a program runs on: a URL, and the table {@code t (id, a, b, n, serial)}.
 *
 * @param columns the types of {@code a}, {@code b} and {@code n}
 * @param isPlain whether text is stored alike if it is sent as bytes
 * @param isLowest whether the thresholds are the lowest, and not the shipped ones
 */
record Setup(
    Route route,
    Hosts hosts,
    List<String> options,
    String sqlMode,
    List<String> columns,
    boolean isPlain,
    boolean isLowest) {

  /** How the URL names the one server. */
  enum Hosts {
    ONE,
    FAILOVER,
    FAILOVER_TO_OWN_FACTORY
  }

  /** The bare driver's URL. */
  String url(String database) {
    String url = route.url().replace("/db?", "/" + database + "?");
    String host = url.replaceAll(".*//([^/]+)/.*", "$1");
    String second =
        hosts == Hosts.FAILOVER_TO_OWN_FACTORY
            ? host.replaceAll("(.*):(.*)", "address=(host=$1)(port=$2)")
                + "(socketFactory=com.mysql.cj.protocol.StandardSocketFactory)"
            : host;
    if (hosts != Hosts.ONE) {
      url =
          route.isMySql()
              ? url.replace(host, host + "," + second) + "&failOverReadOnly=false"
              : url.replace("//", "sequential://");
    }
    for (String option : options) {
      url += "&" + option;
    }
    // A hang becomes a finding. MySQL's driver looks at the mode only when it connects.
    return url + "&socketTimeout=10000&sessionVariables=sql_mode='" + sqlMode + "'";
  }

  String createTable() {
    return "CREATE TABLE t (id INT PRIMARY KEY, a %s, b %s, n %s, serial INT AUTO_INCREMENT UNIQUE)"
        .formatted(columns.toArray());
  }

  boolean has(String option) {
    return options.contains(option);
  }

  /** The bare driver loses its place among the answers if it has to replay a result. */
  boolean replays() {
    return has("transactionReplay=true");
  }

  /** From how many bytes a parameter is large. */
  int threshold() {
    return isLowest ? Route.LOWEST_THRESHOLD : 64 * 1024;
  }

  Setup withOptions(List<String> fewer) {
    return new Setup(route, hosts, fewer, sqlMode, columns, isPlain, isLowest);
  }
}
