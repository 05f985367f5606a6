package org.mariadb.jdbc.nativeblob.internal.core.loader;

import java.lang.System.Logger.Level;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.core.error.Errors;
import org.mariadb.jdbc.nativeblob.internal.core.error.SqlStates;

/** The {@code nativeblob.*} system properties, checked. */
public final class Settings {
  private static final String PREFIX = "nativeblob.";
  private static final String SIZE = "(\\d+) ?(?:([kmgt])(?:i?b)?|b)?";
  private static final String UNITS = "kmgt";

  public final long maxMemory;
  public final long maxDisk;
  public final long maxSize;

  /** Null when spilling is off. */
  public final @Nullable Path spillDir;

  /** Whether to ask for garbage collections other than before a refusal. */
  public final boolean collect;

  public final boolean jmx;
  public final boolean traceLeaks;

  /** The library file to load in place of the jar's, or null. */
  public final @Nullable Path library;

  /** Where the jar's library is extracted to. */
  public final Path tmpdir;

  public Settings(Properties properties) throws SQLException {
    Path temp = Path.of(properties.getProperty("java.io.tmpdir", "")).toAbsolutePath();
    boolean hasBudget = properties.getProperty(PREFIX + "maxMemory") != null;
    maxMemory = hasBudget ? size(properties, "maxMemory", 0) : HostMemory.defaultBudget();
    maxDisk = size(properties, "maxDisk", Long.MAX_VALUE);
    maxSize = size(properties, "maxSize", 16L << 30);
    boolean spills =
        !"none".equalsIgnoreCase(properties.getProperty(PREFIX + "spillDir", "").strip());
    spillDir = spills ? path(properties, "spillDir", temp, "a folder, or none") : null;
    collect = flag(properties, "collect", true);
    jmx = flag(properties, "jmx", false);
    traceLeaks = flag(properties, "traceLeaks", false);
    boolean hasLibrary = properties.getProperty(PREFIX + "library") != null;
    library = hasLibrary ? path(properties, "library", temp, "the path of a file") : null;
    tmpdir = path(properties, "tmpdir", temp, "a folder");
  }

  /** Only warns, so that one command line can serve an older and a newer release. */
  public static void warnOfUnknownNames(Properties properties) {
    List<String> names =
        List.of(
            "maxMemory",
            "maxDisk",
            "maxSize",
            "spillDir",
            "collect",
            "jmx",
            "traceLeaks",
            "library",
            "tmpdir");
    for (String key : properties.stringPropertyNames()) {
      boolean looksLikeOurs = key.regionMatches(true, 0, PREFIX, 0, PREFIX.length());
      if (looksLikeOurs
          && !(key.startsWith(PREFIX) && names.contains(key.substring(PREFIX.length())))) {
        String message =
            "The system property "
                + key
                + " is ignored. The settings are "
                + PREFIX
                + String.join(", " + PREFIX, names);
        Errors.logger().log(Level.WARNING, message);
      }
    }
  }

  /** Spilling to such a folder saves no memory, and counts towards a container's limit. */
  public void warnIfSpillsStayInMemory() {
    if (spillDir != null && HostMemory.backs(spillDir)) {
      String message =
          "The spill folder "
              + spillDir
              + " is a tmpfs, so blobs beyond nativeblob.maxMemory still take memory."
              + " Set nativeblob.spillDir to a folder on a disk, or to none";
      Errors.logger().log(Level.WARNING, message);
    }
  }

  private static long size(Properties properties, String name, long fallback) throws SQLException {
    String value = properties.getProperty(PREFIX + name);
    if (value == null) {
      return fallback;
    }
    String forms =
        "a whole number of bytes below 2^63, alone or with k, m, g or t, as in 512m or 2G";
    Matcher size = Pattern.compile(SIZE).matcher(value.strip().toLowerCase(Locale.ROOT));
    if (!size.matches()) {
      throw invalid(name, value, forms);
    }
    int shift = size.group(2) == null ? 0 : 10 * (UNITS.indexOf(size.group(2)) + 1);
    try {
      return Math.multiplyExact(Long.parseLong(size.group(1)), 1L << shift);
    } catch (ArithmeticException | NumberFormatException tooLarge) {
      throw invalid(name, value, forms);
    }
  }

  private static boolean flag(Properties properties, String name, boolean fallback)
      throws SQLException {
    String value = properties.getProperty(PREFIX + name, Boolean.toString(fallback));
    boolean on = value.strip().equalsIgnoreCase("true");
    if (!on && !value.strip().equalsIgnoreCase("false")) {
      throw invalid(name, value, "true or false");
    }
    return on;
  }

  private static Path path(Properties properties, String name, Path fallback, String forms)
      throws SQLException {
    String value = properties.getProperty(PREFIX + name);
    if (value == null) {
      return fallback;
    }
    if (value.isBlank()) {
      throw invalid(name, value, forms);
    }
    try {
      return Path.of(value).toAbsolutePath();
    } catch (InvalidPathException e) {
      throw invalid(name, value, forms + " (" + e.getReason() + ")");
    }
  }

  private static SQLException invalid(String name, String value, String forms) {
    String message = PREFIX + name + " is \"" + value + "\", but must be " + forms;
    return Errors.of(SqlStates.CANNOT_START, message, null);
  }
}
