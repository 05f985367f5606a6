package org.mariadb.jdbc.testing;

import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Path;

/** Class paths for child JVMs that must not have all that the tests have. */
public final class Jars {
  private Jars() {}

  /** Returns what the build has given under this name, such as {@code jar}. */
  public static String named(String name) {
    return System.getProperty("test." + name);
  }

  /** Returns the jar or folder that a class comes from. */
  public static String of(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(e);
    }
  }

  public static String join(String... paths) {
    return String.join(File.pathSeparator, paths);
  }
}
