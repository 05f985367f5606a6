package org.mariadb.jdbc.example;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.MIB;
import static org.mariadb.jdbc.testing.Fixtures.inParallel;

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
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Uses the Spring Boot example over HTTP, started as a newcomer starts it: with no database. */
@Tag("server")
class FileServiceTest {
  private static final int CLIENTS = 8;
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private static RunningService service;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws Exception {
    service = new RunningService();
  }

  @AfterAll
  static void stop() throws IOException {
    service.close();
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
    return sha256(Files.newInputStream(file));
  }

  /** Returns the digest of what the service sends. */
  private static String download(String name) throws Exception {
    HttpResponse<InputStream> response =
        HTTP.send(request("/" + name).build(), BodyHandlers.ofInputStream());
    assertEquals(200, response.statusCode(), service.output());
    return sha256(response.body());
  }

  private static HttpRequest.Builder request(String path) {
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
