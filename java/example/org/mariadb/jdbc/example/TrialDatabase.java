package org.mariadb.jdbc.example;

import java.net.URI;
import java.util.Map;
import org.mariadb.jdbc.testing.MariaDbServer;
import org.springframework.boot.context.event.ApplicationEnvironmentPreparedEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.web.util.UriComponentsBuilder;

/**
 * Starts a private MariaDB server on loopback if no {@code --database} is given. The server and its
 * files go when the service stops. A real service has no use for this class.
 */
final class TrialDatabase implements ApplicationListener<ApplicationEnvironmentPreparedEvent> {
  @Override
  public void onApplicationEvent(ApplicationEnvironmentPreparedEvent event) {
    ConfigurableEnvironment environment = event.getEnvironment();
    if (environment.containsProperty("database")) {
      return;
    }
    System.out.println("Starting a MariaDB server for this run. To use yours, give --database.");
    URI server = URI.create(MariaDbServer.shared().url().substring("jdbc:".length()));
    Map<String, String> login =
        UriComponentsBuilder.fromUri(server).build().getQueryParams().toSingleValueMap();
    Map<String, Object> settings =
        Map.of(
            "database", server.getAuthority() + server.getPath(),
            "spring.datasource.username", login.getOrDefault("user", ""),
            "spring.datasource.password", login.getOrDefault("password", ""));
    environment.getPropertySources().addFirst(new MapPropertySource("trialDatabase", settings));
  }
}
