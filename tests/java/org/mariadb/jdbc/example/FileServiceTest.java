package org.mariadb.jdbc.example;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.KIB;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.inParallel;
import static org.mariadb.jdbc.testing.Fixtures.noise;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mariadb.jdbc.nativeblob.internal.core.loader.Launches;

/** Uses the Spring Boot example over HTTP, started as a newcomer starts it: with no database. */
@Tag("slow")
class FileServiceTest {
  private static final int CLIENTS = 8;
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private static RunningService shared;
  private RunningService service = shared;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws Exception {
    shared = new RunningService();
  }

  @AfterAll
  static void stop() throws IOException {
    shared.close();
  }

  @Test
  void storesAndServesAFileOfTwiceItsHeap() throws Exception {
    assertEquals(upload("video", 200 * MIB), download("video"));
    assertEquals(upload("video", 3), download("video"));
  }

  @Test
  @Tag("soak")
  void storesAndServes900MiB() throws Exception {
    assertEquals(upload("film", 900 * MIB), download("film"));
  }

  @Test
  void findAllLoadsFourTimesItsHeap() throws Exception {
    List<String> expected = new ArrayList<>();
    for (int i = 100; i < 200; i++) {
      expected.add(upload("photo" + i, 4 * MIB) + "  photo" + i);
    }
    String listing = HTTP.send(request("").build(), BodyHandlers.ofString()).body();
    assertEquals(expected, listing.lines().filter(line -> line.contains("  photo")).toList());
  }

  @Test
  void namesThatDifferInCaseAreTwoFilesAndOneMayBeEmpty() throws Exception {
    String empty = upload("readme", 0);
    assertEquals(upload("README", 100), download("README"));
    assertEquals(empty, download("readme"));
    assertEquals(404, HTTP.send(request("/ReadMe").build(), BodyHandlers.ofString()).statusCode());
  }

  @Test
  void anUploadThatBreaksOffLeavesTheOldFile() throws Exception {
    String old = upload("report", 100_000);
    URI report = service.uri("/report");
    try (Socket socket = new Socket(report.getHost(), report.getPort())) {
      String head = "PUT %s HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n";
      socket.getOutputStream().write(head.formatted(report.getPath(), 2 * MIB).getBytes(US_ASCII));
      socket.getOutputStream().write(new byte[MIB]);
      socket.shutdownOutput();
      String answer = new String(socket.getInputStream().readAllBytes(), US_ASCII);
      assertTrue(answer.matches("(?s)HTTP/1.1 [45].*"), answer);
    }
    assertEquals(old, download("report"));
  }

  @Test
  void clientsStoreAndReplaceTheirFilesAtOnce() throws Exception {
    inParallel(
        CLIENTS,
        client -> {
          for (int round = 1; round <= 5; round++) {
            assertEquals(upload("client" + client, round * MIB), download("client" + client));
          }
        });
  }

  @Test
  void sixteenLargeUploadsAtOnceOnEachDriver() throws Exception {
    inParallel(
        16, client -> assertEquals(upload("large" + client, 30 * MIB), download("large" + client)));
    try (RunningService onMySql =
        new RunningService(
            "--spring.datasource.url=jdbc:nativeblob:mysql://${database}?nativeblob.load=direct",
            "--spring.jpa.database-platform=org.hibernate.dialect.MariaDBDialect",
            "--spring.jpa.properties.hibernate.boot.allow_jdbc_metadata_access=false")) {
      service = onMySql;
      inParallel(
          16,
          client -> assertEquals(upload("large" + client, 30 * MIB), download("large" + client)));
    }
  }

  @Test
  void aBodyMayHaveNoLength() throws Exception {
    byte[] content = noise(1, 3 * MIB);
    HttpRequest put =
        request("/chunked")
            .PUT(BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(content)))
            .build();
    assertEquals(204, HTTP.send(put, BodyHandlers.discarding()).statusCode(), service.output());
    assertEquals(sha256(new ByteArrayInputStream(content)), download("chunked"));
  }

  /** Both services run at once, and mostly wait. */
  @Test
  @Tag("soak")
  void aQuarterOfAnHourOfBurstsAndIdleSpellsLeavesNothingBehind() throws Exception {
    List<String> collectors = List.of("G1", "Z");
    inParallel(
        2,
        which -> {
          List<String> flags =
              List.of(
                  "-XX:+Use" + collectors.get(which) + "GC",
                  "-Xmx192m",
                  "-Dnativeblob.maxMemory=128m",
                  "-Dnativeblob.jmx=true",
                  "-XX:-CheckJNICalls");
          FileServiceTest client = new FileServiceTest();
          client.folder = folder;
          try (RunningService running =
              new RunningService(
                  Launches.newestJdk(),
                  flags,
                  "--spring.threads.virtual.enabled=" + (which == 1))) {
            client.service = running;
            client.burst();
            Footprint first = Footprint.onceIdle(running.pid());
            int bursts = 1;
            for (long start = System.nanoTime();
                System.nanoTime() - start < TimeUnit.MINUTES.toNanos(15);
                bursts++) {
              client.burst();
              Thread.sleep(bursts % 4 * 15_000L);
            }
            Footprint last = Footprint.onceIdle(running.pid());
            System.out.println(
                collectors.get(which) + ", " + bursts + " bursts: " + first + " to " + last);
            last.assertNoMoreThan(first);
          }
        });
  }

  private void burst() throws Exception {
    inParallel(
        CLIENTS,
        client -> {
          for (int length : new int[] {20 * KIB, 500 * KIB, 3 * MIB, 20 * MIB}) {
            assertEquals(upload(client + "-" + length, length), download(client + "-" + length));
          }
        });
    assertEquals(200, HTTP.send(request("").build(), BodyHandlers.discarding()).statusCode());
  }

  @Test
  void clientsThatRaceForOneNameLeaveOneWholeFile() throws Exception {
    List<String> digests = new CopyOnWriteArrayList<>();
    inParallel(
        CLIENTS,
        client -> {
          byte[] content = new byte[4 * MIB];
          Arrays.fill(content, (byte) client);
          HttpRequest put = request("/raced").PUT(BodyPublishers.ofByteArray(content)).build();
          int status = HTTP.send(put, BodyHandlers.discarding()).statusCode();
          assertTrue(status == 204 || status == 409, service.output());
          if (status == 204) {
            digests.add(sha256(new ByteArrayInputStream(content)));
          }
        });
    assertTrue(digests.contains(download("raced")), digests::toString);
  }

  /** Stores random bytes, and returns their digest. */
  private String upload(String name, int length) throws Exception {
    Path file = Files.createTempFile(folder, "upload", "");
    SplittableRandom random = new SplittableRandom(name.hashCode());
    try (OutputStream out = Files.newOutputStream(file)) {
      byte[] piece = new byte[MIB];
      for (int left = length; left > 0; left -= MIB) {
        random.nextBytes(piece);
        out.write(piece, 0, Math.min(left, MIB));
      }
    }
    HttpRequest put = request("/" + name).PUT(BodyPublishers.ofFile(file)).build();
    assertEquals(204, HTTP.send(put, BodyHandlers.discarding()).statusCode(), service.output());
    return sha256(Files.newInputStream(file, StandardOpenOption.DELETE_ON_CLOSE));
  }

  /** Returns the digest of what the service sends. */
  private String download(String name) throws Exception {
    HttpResponse<InputStream> response =
        HTTP.send(request("/" + name).build(), BodyHandlers.ofInputStream());
    assertEquals(200, response.statusCode(), service.output());
    return sha256(response.body());
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(service.uri(path)).timeout(Duration.ofMinutes(10));
  }

  private static String sha256(InputStream content) throws Exception {
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    try (InputStream in = new DigestInputStream(content, digest)) {
      in.transferTo(OutputStream.nullOutputStream());
    }
    return HexFormat.of().formatHex(digest.digest());
  }
}
