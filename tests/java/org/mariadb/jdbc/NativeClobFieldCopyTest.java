package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mariadb.jdbc.Texts.textOf;
import static org.mariadb.jdbc.testing.Fixtures.FREED;
import static org.mariadb.jdbc.testing.Fixtures.assertMentions;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;
import static org.mariadb.jdbc.testing.Fixtures.serialize;

import com.esotericsoftware.kryo.Kryo;
import com.google.gson.Gson;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.objenesis.ObjenesisHelper;

/** Not on every storage: Kryo constructs clobs that only the collector can free. */
class NativeClobFieldCopyTest {
  @Test
  void librariesThatCopyFieldsGetAnError() throws Exception {
    NativeClob clob = new NativeClob("a€");
    assertMentions(assertThrows(RuntimeException.class, () -> new Gson().toJson(clob)), "copyOf");
    Kryo kryo = new Kryo();
    kryo.setRegistrationRequired(false);
    assertThrows(RuntimeException.class, () -> kryo.copy(clob));

    NativeClob blank = ObjenesisHelper.newInstance(NativeClob.class);
    for (NativeClob copy : List.of(kryo.copyShallow(clob), blank)) {
      assertRefused(FREED, copy::length, "copyOf");
      assertRefused(FREED, () -> copy.setString(1, "x"));
      assertRefused(FREED, () -> NativeClob.copyOf(copy));
      assertRefused(FREED, () -> clob.position(copy, 1));
      assertThrows(IOException.class, () -> serialize(copy));
      assertNotEquals(clob, copy);
      copy.free();
    }
    assertEquals("a€", textOf(clob));
    clob.free();
  }
}
