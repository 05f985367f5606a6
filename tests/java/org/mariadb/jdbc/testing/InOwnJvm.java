package org.mariadb.jdbc.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/**
 * A test that runs in a fresh JVM, with counters at zero and an empty spill folder of its own,
 * which must be empty again afterwards.
 */
@Test
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@ExtendWith(InOwnJvm.Launcher.class)
public @interface InOwnJvm {
  /** JVM flags. In them, {@code ${name}} stands for that system property of the parent. */
  String[] value() default {};

  /** If given, the spill folder is a tmpfs with these mount options. */
  String spillMount() default "";

  /** Both ends: replaces the call of the test method by a child, and makes that call there. */
  final class Launcher implements InvocationInterceptor {
    @Override
    public void interceptTestMethod(
        Invocation<Void> invocation,
        ReflectiveInvocationContext<Method> call,
        ExtensionContext context)
        throws Exception {
      invocation.skip();
      InOwnJvm wishes = call.getExecutable().getAnnotation(InOwnJvm.class);
      Path spillDir = Files.createTempDirectory("spill é ");
      ChildJvm child =
          ChildJvm.of(Launcher.class)
              .flags("-Dnativeblob.spillDir=" + spillDir)
              .arguments(call.getTargetClass().getName(), call.getExecutable().getName())
              .hangsAfter(Duration.ofMinutes(context.getTags().contains("soak") ? 30 : 3));
      for (String flag : wishes.value()) {
        String[] parts = flag.split("\\$\\{|}", -1);
        child.flags(parts.length == 1 ? flag : parts[0] + System.getProperty(parts[1]));
      }
      if (!wishes.spillMount().isEmpty()) {
        child.withTmpfs(spillDir, wishes.spillMount());
      }
      try {
        String output = child.run().requireSuccess();
        if (context.getTags().contains("soak")) {
          System.out.print(output);
        }
      } finally {
        Files.deleteIfExists(spillDir);
      }
    }

    public static void main(String[] arguments) throws Exception {
      Constructor<?> constructor = Class.forName(arguments[0]).getDeclaredConstructor();
      Method test = constructor.getDeclaringClass().getDeclaredMethod(arguments[1]);
      constructor.setAccessible(true);
      test.setAccessible(true);
      try {
        test.invoke(constructor.newInstance());
      } catch (InvocationTargetException e) {
        e.getCause().printStackTrace();
        System.exit(1);
      }
    }
  }
}
