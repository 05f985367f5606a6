package org.mariadb.jdbc.bench;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Says in plain words what a benchmark of the classes does. */
final class Words {
  /** In each, {size} and {kind} stand for the benchmark's parameters. */
  private static final Map<String, String> WORK =
      Map.ofEntries(
          Map.entry("Access.length", "`length()` of {size}"),
          Map.entry("Access.getBytes", "`getBytes`, {size}"),
          Map.entry("Access.overwrite", "Overwrite {size}"),
          Map.entry("Access.createAndFree", "Create and free {size}"),
          Map.entry("Access.readPieces", "Read {size} from a stream"),
          Map.entry("Access.readByteByByte", "Read {size} byte by byte"),
          Map.entry("Access.compare", "`equals`, {size}"),
          Map.entry("Access.hash", "`hashCode`, {size}"),
          Map.entry("Append.bySetBytes", "Append {size} by `setBytes`"),
          Map.entry("Append.byStream", "Append {size} by stream"),
          Map.entry("Search.position", "Search {size} of {kind} for {pattern}"),
          Map.entry("Clob.position", "Search {kind}"),
          Map.entry("Clob.length", "`length()` of {kind}"),
          Map.entry("Clob.shortSubString", "Read a short part of {kind}"),
          Map.entry("Clob.append", "Append {kind}"),
          Map.entry("Clob.readByReader", "Read {kind} from a reader"),
          Map.entry("Clob.readAsString", "Read {kind} as a string"),
          Map.entry("Clob.readAsUtf8", "Read {kind} as UTF-8"),
          Map.entry("Clob.createAndFree", "Create and free {kind}"),
          Map.entry("Clob.overwriteAll", "Overwrite all of {kind}"),
          Map.entry("Clob.overwriteStart", "Overwrite the start of {kind}"),
          Map.entry("Clob.overwriteMiddle", "Overwrite the middle of {kind}"));

  private static final Map<String, String> KINDS =
      Map.of(
          "RANDOM",
          "random bytes",
          "TEXT",
          "text",
          "BINARY",
          "a binary file",
          "REPEATED",
          "one repeated byte",
          "PERIODIC",
          "two alternating bytes",
          "ASCII",
          "ASCII text",
          "MIXED",
          "mixed text");

  private Words() {}

  /** Returns nothing for a yardstick, which is of use only to those who work on the code. */
  static Optional<String> of(String name) {
    List<String> parts = List.of(name.split(" "));
    String words = WORK.get(parts.get(0));
    if (words == null) {
      return Optional.empty();
    }
    for (String parameter : parts.subList(1, parts.size())) {
      words =
          KINDS.containsKey(parameter)
              ? words.replace("{kind}", KINDS.get(parameter))
              : words.replaceFirst("\\{(size|pattern)}", Units.size(Double.parseDouble(parameter)));
    }
    return Optional.of(words);
  }
}
