package org.mariadb.jdbc.packaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mariadb.jdbc.packaging.Sources.PROJECT;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds docs/troubleshooting.md and the messages in the sources to each other. */
class TroubleshootingTest {
  private static final Pattern LITERAL = Pattern.compile("\"((?:[^\"\\\\\\n]++|\\\\.)*+)\"");
  private static final Pattern PROSE = Pattern.compile("\\b[A-Za-z][a-z']*( [a-z']+){3}");

  /** Texts that are no messages, or that name the caller's mistake and leave nothing to add. */
  private static final Pattern NEEDS_NO_ENTRY =
      Pattern.compile(
          String.join(
              "|",
              "must not be null|is null$|or more$|is closed$|is read-only|does not log|is no URL",
              "is outside|do not fit in a [bc]lob|positions run from",
              "The blob was made here|Copy a value at once|This factory serves|already on its way",
              "cursor field|before its trust managers|Could not close the data source",
              "remove (that|the) option|^namedPipePath|^Parameters sent|^set nativeblob|the path of a file|^ends within|^replace the jar",
              "set for parameter or column $|the driver has chosen$|^No such file|^each variant"));

  @Test
  void eachMessageThatAUserCanActOnIsThere() throws IOException {
    List<String> quoted = quotedWords();
    assertEquals(
        List.of(),
        texts().stream()
            .filter(it -> PROSE.matcher(it).find() && !NEEDS_NO_ENTRY.matcher(it).find())
            .filter(
                it -> quoted.stream().noneMatch(words -> words.length() > 12 && it.contains(words)))
            .toList());
  }

  @Test
  void eachMessageThatIsThereExists() throws IOException {
    String all = String.join("\n", texts());
    assertEquals(List.of(), quotedWords().stream().filter(it -> !all.contains(it)).toList());
  }

  /** The fixed parts of our messages, which are in the first column of the page's tables. */
  private static List<String> quotedWords() throws IOException {
    String page = Files.readString(PROJECT.resolve("docs/troubleshooting.md"));
    return page.substring(0, page.indexOf("## Messages from other software"))
        .lines()
        .filter(line -> line.startsWith("| `"))
        .flatMap(line -> Pattern.compile("`(.*?)`").matcher(line.split("\\|", -1)[1]).results())
        .flatMap(message -> Stream.of(message.group(1).split("…")))
        .map(String::strip)
        .filter(it -> !it.isEmpty())
        .toList();
  }

  /** The string literals of each Java statement, and of each Rust error. */
  private static List<String> texts() throws IOException {
    List<String> texts = new ArrayList<>();
    for (Path file : Sources.ofProduct()) {
      String code = Files.readString(file).replaceAll("(?s)/\\*\\*.*?\\*/|(?<= )// [^\\n]*", "");
      texts.addAll(literalsOf(code.replaceAll("\"\\s*\\+\\s*\"", ""), ";\\n"));
    }
    String errors = Files.readString(PROJECT.resolve("src/error.rs")).replaceAll("\\\\\\n *", "");
    texts.addAll(literalsOf(errors.replaceFirst("(?s)\\nimpl .*", ""), "#\\[error"));
    return texts;
  }

  private static List<String> literalsOf(String code, String separator) {
    return Stream.of(code.split(separator))
        .map(
            part ->
                LITERAL
                    .matcher(part)
                    .results()
                    .map(it -> it.group(1))
                    .collect(Collectors.joining("…")))
        .toList();
  }
}
