package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mariadb.jdbc.testing.ChildJvm;

/** The README's Java code compiles, runs, and prints what its comments say. */
class ReadmeTest {
  private static final Path PROJECT = Path.of(System.getProperty("test.projectDir"));
  private static final String PROGRAM =
      """
      IMPORTS
      public class Example {
        public static void main(String[] arguments) throws Exception {
          STATEMENTS
        }
      }
      """;

  @Test
  void everyExamplePrintsWhatItSays(@TempDir Path folder) throws Exception {
    List<String> examples =
        all("(?s)```java\n(.*?)```", Files.readString(PROJECT.resolve("README.md")));
    assertFalse(examples.isEmpty());
    for (String example : examples) {
      String program =
          PROGRAM
              .replace("IMPORTS", String.join("\n", all("(?m)^(import .*)", example)))
              .replace("STATEMENTS", example.replaceAll("(?m)^import .*", ""));
      Path source = Files.writeString(folder.resolve("Example.java"), program);
      String output = ChildJvm.ofSource(source).run().requireSuccess();
      assertEquals(all("// prints (.*)", example), output.lines().toList());
    }
  }

  private static List<String> all(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
