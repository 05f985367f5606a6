package org.mariadb.jdbc.nativeblob.internal.core.stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Named.named;
import static org.mariadb.jdbc.testing.Fixtures.FREED;
import static org.mariadb.jdbc.testing.Fixtures.assertRefused;
import static org.mariadb.jdbc.testing.Fixtures.bytes;
import static org.mariadb.jdbc.testing.Fixtures.serialize;
import static org.mariadb.jdbc.testing.Fixtures.text;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.FieldSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.google.gson.Gson;
import com.thoughtworks.xstream.XStream;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mariadb.jdbc.NativeBlob;
import org.mariadb.jdbc.testing.Fixtures;
import org.objenesis.ObjenesisHelper;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/** Libraries that copy fields get the content or an error, and the original is never touched. */
class FieldCopyTest {
  private final NativeBlob original = Fixtures.blob("abc");

  @AfterEach
  void theOriginalIsUntouched() throws Exception {
    assertEquals("abc", text(original));
    original.free();
  }

  static Stream<Named<UnaryOperator<NativeBlob>>> refusedAtOnce() {
    JsonMapper jackson =
        JsonMapper.builder()
            .changeDefaultVisibility(
                it -> it.with(Visibility.NONE).withFieldVisibility(Visibility.ANY))
            .build();
    return Stream.of(
        named("Gson", blob -> new Gson().fromJson(new Gson().toJson(blob), NativeBlob.class)),
        named("Jackson", blob -> roundTrip(jackson, blob)),
        named("Kryo", blob -> roundTrip(kryo(), blob)),
        named("Kryo's deep copy", blob -> kryoWithoutTransients().copy(blob)));
  }

  @ParameterizedTest
  @MethodSource
  void refusedAtOnce(UnaryOperator<NativeBlob> copier) {
    Throwable cause = assertThrows(RuntimeException.class, () -> copier.apply(original));
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    assertTrue(cause.getMessage().contains("Use copyOf"), cause::toString);
  }

  static Stream<Named<UnaryOperator<NativeBlob>>> refusedOnUse() {
    return Stream.of(
        named("Kryo's shallow copy", blob -> kryo().copyShallow(blob)),
        named("the same without transients", blob -> kryoWithoutTransients().copyShallow(blob)),
        named("a blank instance", blob -> ObjenesisHelper.newInstance(NativeBlob.class)),
        named("a shallow clone", blob -> cloneFields(blob, false)),
        named("a deep clone", blob -> cloneFields(blob, true)));
  }

  @ParameterizedTest
  @MethodSource
  void refusedOnUse(UnaryOperator<NativeBlob> copier) {
    NativeBlob copy = copier.apply(original);
    assertRefused(FREED, copy::length, "Use copyOf");
    assertRefused(FREED, () -> copy.setBytes(1, bytes("x")));
    assertRefused(FREED, () -> copy.truncate(0));
    assertRefused(FREED, () -> NativeBlob.copyOf(copy));
    assertRefused(FREED, () -> original.position(copy, 1));
    assertThrows(IOException.class, () -> serialize(copy));
    assertNotEquals(original, copy);
    copy.free();
  }

  @Test
  void kryoCannotCopyTheTransientFieldsEither() {
    assertThrows(KryoException.class, () -> kryo().copy(original));
  }

  @Test
  void jacksonCannotReadBackWhatItMakesOfTheGetters() {
    assertThrows(JacksonException.class, () -> roundTrip(new JsonMapper(), original));
  }

  @Test
  void anEntityWithoutItsBlobIsStillWritten() {
    Gson gson = new Gson();
    assertNull(gson.fromJson(gson.toJson(new Entity(null)), Entity.class).data());
  }

  @Test
  void kryoCarriesTheContentByJavaSerialization() throws Exception {
    Kryo kryo = kryo();
    kryo.register(NativeBlob.class, new JavaSerializer());
    try (NativeBlob copy = roundTrip(kryo, original)) {
      assertEquals("abc", text(copy));
    }
  }

  @Test
  void xstreamCannotReadBackWhatItWrites() {
    XStream xstream = new XStream();
    xstream.allowTypes(new Class<?>[] {NativeBlob.class});
    String xml = xstream.toXML(original);
    assertTrue(xml.contains("YWJj"), xml);
    assertThrows(RuntimeException.class, () -> xstream.fromXML(xml));
  }

  private static NativeBlob roundTrip(JsonMapper jackson, NativeBlob blob) {
    return jackson.readValue(jackson.writeValueAsString(blob), NativeBlob.class);
  }

  private static NativeBlob roundTrip(Kryo kryo, NativeBlob blob) {
    Output out = new Output(1024);
    kryo.writeObject(out, blob);
    return kryo.readObject(new Input(out.toBytes()), NativeBlob.class);
  }

  private static Kryo kryo() {
    Kryo kryo = new Kryo();
    kryo.setRegistrationRequired(false);
    return kryo;
  }

  private static Kryo kryoWithoutTransients() {
    Kryo kryo = kryo();
    FieldSerializer.FieldSerializerConfig config = new FieldSerializer.FieldSerializerConfig();
    config.setCopyTransient(false);
    kryo.register(NativeBlob.class, new FieldSerializer<>(kryo, NativeBlob.class, config));
    return kryo;
  }

  /** A deep clone has objects of its own, and refers to itself where the original did. */
  @SuppressWarnings("ReferenceEquality")
  private static NativeBlob cloneFields(NativeBlob blob, boolean deep) {
    NativeBlob clone = ObjenesisHelper.newInstance(NativeBlob.class);
    try {
      for (Field field :
          Stream.of(NativeBlob.class, NativeBlob.class.getSuperclass())
              .flatMap(it -> Stream.of(it.getDeclaredFields()))
              .toList()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          field.setAccessible(true);
          Object value = field.get(blob);
          if (deep && value != null && !field.getType().isPrimitive()) {
            value = value == blob ? clone : ObjenesisHelper.newInstance(value.getClass());
          }
          field.set(clone, value);
        }
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError("The fields were made accessible", e);
    }
    return clone;
  }

  record Entity(NativeBlob data) {}
}
