package org.mariadb.jdbc.example;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;

/**
 * Starts the service, on a {@link TrialDatabase} unless it is given one of yours.
 *
 * <pre>
 * ./dev example
 * ./dev example --server.port=9000 --database=localhost:3306/files \
 *     --spring.datasource.username=me --spring.datasource.password=secret
 * </pre>
 */
@SpringBootApplication
public class FileService {
  public static void main(String[] arguments) {
    SpringApplication application = new SpringApplication(FileService.class);
    application.addListeners(new TrialDatabase());
    application.run(arguments);
  }

  @EventListener
  void showUsage(ApplicationReadyEvent ready) {
    String port = ready.getApplicationContext().getEnvironment().getProperty("local.server.port");
    System.out.printf(
        """
        Serving http://127.0.0.1:%1$s/files with %2$d MiB of heap. Try a file larger than that:

          curl -T FILE http://127.0.0.1:%1$s/files/        # stores it
          curl -o COPY http://127.0.0.1:%1$s/files/FILE    # reads it back
          curl http://127.0.0.1:%1$s/files                 # lists all files, as sha256sum does

        """,
        port, Runtime.getRuntime().maxMemory() >> 20);
  }
}
