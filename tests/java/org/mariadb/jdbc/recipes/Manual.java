package org.mariadb.jdbc.recipes;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.mariadb.jdbc.testing.MariaDbServer;

/** Reads settings out of the docs, so that the tests run what those say. */
final class Manual {
  private Manual() {}

  /**
   * Returns the first line of the page that has {@code part}, with this test's server as its host.
   */
  static String line(String page, String part) throws IOException {
    String host = MariaDbServer.shared().url().replaceAll(".*//(.*)\\?.*", "$1");
    return Files.readAllLines(Path.of(System.getProperty("test.projectDir"), page)).stream()
        .filter(it -> it.contains(part))
        .findFirst()
        .orElseThrow()
        .strip()
        .replace("localhost/shop", host);
  }

  static String url() throws IOException {
    return line("README.md", "spring.datasource.url=").replaceFirst(".*?=", "");
  }

  static String password() {
    return MariaDbServer.shared().url().replaceAll(".*password=", "");
  }

  /** In the form that DriverManager needs. */
  static String urlWithLogin() throws IOException {
    return url().replace("jdbc:", "jdbc:nativeblob:") + "&user=tester&password=" + password();
  }
}
