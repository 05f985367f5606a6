package org.mariadb.jdbc.nativeblob.internal.core.loader;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mariadb.jdbc.testing.Fixtures.GIB;
import static org.mariadb.jdbc.testing.Fixtures.KIB;
import static org.mariadb.jdbc.testing.Fixtures.assertMentions;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;

import java.io.InputStream;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.InOwnJvm;

class SettingsTest {
  @Test
  void defaults() throws SQLException {
    Settings settings = settings("java.io.tmpdir", "/scratch");
    assertEquals(HostMemory.defaultBudget(), settings.maxMemory);
    assertEquals(16 * GIB, settings.maxSize);
    assertEquals(Path.of("/scratch"), settings.spillDir);
    assertFalse(settings.jmx || settings.traceLeaks);
  }

  @ParameterizedTest
  @CsvSource({
    "0,0",
    "100,100",
    "100B,100",
    "4k,4096",
    "512m,536870912",
    "2G,2147483648",
    "' 1 GiB ',1073741824",
    "3MB,3145728",
    "1t,1099511627776"
  })
  void sizes(String value, long expected) throws SQLException {
    assertEquals(expected, settings("nativeblob.maxMemory", value).maxMemory);
    assertEquals(expected, settings("nativeblob.maxSize", value).maxSize);
  }

  @ParameterizedTest
  @CsvSource({
    "maxMemory,lots,512m",
    "maxMemory,-1,512m",
    "maxMemory,1.5g,whole number",
    "maxMemory,'',512m",
    "maxSize,9999999999t,below 2^63",
    "maxSize,99999999999999999999,below 2^63",
    "jmx,yes,true or false",
    "traceLeaks,1,true or false",
    "spillDir,'','a folder, or none'"
  })
  void aMistypedValueIsShownWithItsNameAndTheAcceptedForms(
      String name, String value, String forms) {
    String key = "nativeblob." + name;
    assertRefused("58000", () -> settings(key, value), key, '"' + value + '"', forms);
  }

  @InOwnJvm("-Dnativeblob.maxMemory=lots")
  void everyAttemptGivesTheReasonUntilItIsMended() {
    assertMentions(assertThrows(IllegalStateException.class, NativeBlob::new), "\"lots\"");
    assertMentions(assertThrows(IllegalStateException.class, NativeBlob::stats), "\"lots\"");
    assertRefused("58000", () -> NativeBlob.fromStream(InputStream.nullInputStream()), "\"lots\"");
    System.setProperty("nativeblob.maxMemory", "1k");
    assertEquals(KIB, NativeBlob.stats().getMaxMemoryBytes());
  }

  private static Settings settings(String key, String value) throws SQLException {
    Properties properties = new Properties();
    properties.setProperty(key, value);
    return new Settings(properties);
  }
}
