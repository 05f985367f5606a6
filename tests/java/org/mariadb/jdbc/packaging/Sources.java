package org.mariadb.jdbc.packaging;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The checkout's files. */
final class Sources {
  static final Path PROJECT = Path.of(System.getProperty("test.projectDir"));

  private Sources() {}

  /** Returns the Java files that go into the jars. */
  static List<Path> ofProduct() throws IOException {
    try (Stream<Path> files = Files.walk(PROJECT.resolve("java"))) {
      return files
          .filter(it -> PROJECT.relativize(it).toString().matches("java/\\w+/src/.*\\.java"))
          .toList();
    }
  }
}
