package org.mariadb.jdbc;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mariadb.jdbc.testing.Fixtures.assertNothingHeld;
import static org.mariadb.jdbc.testing.Fixtures.noise;
import static org.mariadb.jdbc.testing.Fixtures.serialize;

import com.code_intelligence.jazzer.Jazzer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.testing.ChildJvm;

/** Coverage-guided runs of Jazzer: short and seeded here, long and unseeded in the soak suite. */
@Tag("slow")
class FuzzTest {
  @TempDir Path folder;

  @Test
  void theDeserializer() throws Exception {
    fuzzDeserializer("-seed=1", "-runs=60000");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1g", "0", "128k"})
  void operationSequences(String budget) throws Exception {
    fuzz(Operations.class, budget, "-seed=1", "-runs=200");
  }

  @Test
  @Tag("soak")
  void bothForLonger() throws Exception {
    fuzzDeserializer("-max_total_time=30");
    fuzz(Operations.class, "128k", "-max_total_time=30");
  }

  private void fuzzDeserializer(String... limits) throws Exception {
    for (int length : new int[] {0, 5, 3000}) {
      try (NativeBlob blob = new NativeBlob(noise(1, length))) {
        Files.write(folder.resolve("seed-" + length), serialize(blob));
      }
    }
    fuzz(Deserializer.class, "1k", limits);
  }

  private void fuzz(Class<?> target, String budget, String... limits) throws Exception {
    String output =
        ChildJvm.of(Jazzer.class)
            .flags("-Dnativeblob.maxMemory=" + budget, "-XX:-CheckJNICalls")
            .arguments("--target_class=" + target.getName(), "--reproducer_path=" + folder)
            .arguments(
                "--instrumentation_includes=org.mariadb.jdbc.NativeBlob*:org.mariadb.jdbc.ModelBlob*")
            .arguments(
                "-artifact_prefix=" + folder + "/",
                "-len_control=0",
                "-max_len=" + (target == Operations.class ? 100 : 4000))
            .arguments(limits)
            .arguments(folder.toString())
            .run()
            .requireSuccess();
    assertTrue(output.matches("(?s).*Done \\d+ runs.*"), output);
  }

  /** Any stream gives a blob or an exception, and leaks nothing. */
  public static final class Deserializer {
    public static void fuzzerTestOneInput(byte[] stream) throws SQLException {
      List<NativeBlob> whole = new ArrayList<>();
      try (ObjectInputStream in = new Recording(stream, whole)) {
        in.setObjectInputFilter(
            ObjectInputFilter.Config.createFilter(
                NativeBlob.class.getName() + ";maxarray=0;maxdepth=5;!*"));
        in.readObject();
      } catch (IOException | ClassNotFoundException refused) {
        // The documented outcome for a bad stream.
      } catch (RuntimeException e) {
        // The JDK throws these on some damaged class descriptors, before any code of ours runs.
        assertTrue(
            e.getStackTrace().length == 0
                || e.getStackTrace()[0].getClassName().startsWith("java."),
            e::toString);
      }
      for (NativeBlob blob : whole) {
        assertTrue(blob.length() < stream.length);
        blob.free();
      }
      assertNothingHeld();
    }
  }

  /** Notes each blob that was read whole, even as a field of one that was not. */
  private static final class Recording extends ObjectInputStream {
    private final List<NativeBlob> whole;

    Recording(byte[] stream, List<NativeBlob> whole) throws IOException {
      super(new ByteArrayInputStream(stream));
      this.whole = whole;
      enableResolveObject(true);
    }

    @Override
    protected Object resolveObject(Object read) {
      if (read instanceof NativeBlob blob) {
        whole.add(blob);
      }
      return read;
    }
  }

  /** Any sequence of calls agrees with the model. */
  public static final class Operations {
    public static void fuzzerTestOneInput(byte[] input) throws Exception {
      List<Operation> operations = new ArrayList<>();
      for (ByteBuffer in = ByteBuffer.wrap(input); in.remaining() >= 6; ) {
        Operation.Kind kind = pick(Operation.Kind.values(), in.get());
        Operation.Anchor anchor = pick(Operation.Anchor.values(), in.get());
        int distance = in.get() / 4;
        int size = (Byte.toUnsignedInt(in.get()) << Math.floorMod(in.get(), 10)) - 1;
        operations.add(new Operation(kind, anchor, distance, size, in.get()));
      }
      Operation.checkAgainstModel(operations);
      assertNothingHeld();
    }

    private static <T> T pick(T[] values, byte choice) {
      return values[Math.floorMod(choice, values.length)];
    }
  }
}
