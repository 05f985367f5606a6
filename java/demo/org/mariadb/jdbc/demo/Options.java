package org.mariadb.jdbc.demo;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/** The demo's command line. A null {@code url} means embedded Derby. */
@NullMarked
record Options(Path file, @Nullable String url, @Nullable String find) {
  static final String USAGE = "Usage: ./dev demo [FILE] [--url JDBC_URL] [--find TEXT]";

  /** A binary file of some megabytes that every JDK has. */
  private static final Path DEFAULT_FILE =
      Path.of(System.getProperty("java.home"), "lib", "ct.sym");

  private static final String DEFAULT_TEXT = "java/sql/Blob";

  static Options parse(String... arguments) throws DemoFailure {
    Path file = null;
    String url = null;
    String find = null;
    for (Iterator<String> rest = List.of(arguments).iterator(); rest.hasNext(); ) {
      String argument = rest.next();
      if (argument.equals("--url")) {
        url = valueOf(argument, rest);
      } else if (argument.equals("--find")) {
        find = valueOf(argument, rest);
      } else if (argument.startsWith("--") || file != null) {
        // Not echoed whole: it may be a misplaced URL with a password.
        throw new DemoFailure(
            "Unexpected argument " + argument.split("[=:?]", 2)[0] + ". " + USAGE);
      } else {
        file = pathOf(argument);
      }
    }
    return file != null
        ? new Options(file, url, find)
        : new Options(DEFAULT_FILE, url, find != null ? find : DEFAULT_TEXT);
  }

  private static String valueOf(String option, Iterator<String> rest) throws DemoFailure {
    String value = rest.hasNext() ? rest.next() : "";
    if (value.isEmpty()) {
      throw new DemoFailure(option + " needs a value. " + USAGE);
    }
    return value;
  }

  private static Path pathOf(String argument) throws DemoFailure {
    if (argument.startsWith("jdbc:")) {
      throw new DemoFailure("A JDBC URL goes after --url. " + USAGE);
    }
    try {
      return Path.of(argument);
    } catch (InvalidPathException e) {
      throw new DemoFailure("Cannot read " + argument + ": " + e.getReason());
    }
  }
}
