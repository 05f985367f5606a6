package org.mariadb.jdbc.packaging;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Lists all that code outside a jar can use, in an order that no JDK or edit disturbs. */
public final class ApiListing {
  private static final String HEADING = "# The public API. After a deliberate change: ./dev api\n";

  private ApiListing() {}

  /** Takes the jar and the file to write. */
  public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
    Files.writeString(Path.of(arguments[1]), of(Path.of(arguments[0])));
  }

  static String of(Path jar) throws IOException, ReflectiveOperationException {
    StringBuilder listing = new StringBuilder(HEADING);
    URL[] path = {jar.toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      for (String name : classNames(jar)) {
        if (name.contains(".internal.")) {
          continue;
        }
        Class<?> type = Class.forName(name, false, loader);
        if (isVisible(type)) {
          listing.append('\n').append(declaration(type)).append('\n');
          members(type).forEach(member -> listing.append("  ").append(member).append('\n'));
        }
      }
    }
    return listing.toString();
  }

  static List<String> classNames(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream()
          .map(ZipEntry::getName)
          .filter(name -> name.endsWith(".class"))
          .map(name -> name.replaceFirst("\\.class$", "").replace('/', '.'))
          .sorted()
          .toList();
    }
  }

  private static String declaration(Class<?> type) {
    List<Type> supertypes = new ArrayList<>();
    for (Class<?> part : withHiddenSuperclasses(type)) {
      Class<?> parent = part.getSuperclass();
      if (parent != null && parent != Object.class && isVisible(parent)) {
        supertypes.add(part.getGenericSuperclass());
      }
      supertypes.addAll(List.of(part.getGenericInterfaces()));
    }
    String names = supertypes.stream().map(Type::getTypeName).collect(Collectors.joining(", "));
    return type.toGenericString() + (names.isEmpty() ? "" : " : " + names);
  }

  private static Stream<String> members(Class<?> type) {
    List<Member> members = new ArrayList<>(List.of(type.getDeclaredConstructors()));
    for (Class<?> part : withHiddenSuperclasses(type)) {
      members.addAll(List.of(part.getDeclaredFields()));
      members.addAll(List.of(part.getDeclaredMethods()));
    }
    return members.stream()
        .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic())
        .sorted(Comparator.comparing(ApiListing::sortKey).thenComparing(ApiListing::signature))
        .map(ApiListing::signature)
        .distinct();
  }

  /** A class also offers what it inherits from classes that users cannot name. */
  private static List<Class<?>> withHiddenSuperclasses(Class<?> type) {
    return Stream.<Class<?>>iterate(
            type, part -> part == type || (part != null && !isVisible(part)), Class::getSuperclass)
        .toList();
  }

  private static String sortKey(Member member) {
    return member instanceof Method ? member.getName() : "";
  }

  private static String signature(Member member) {
    String text =
        member instanceof Field field
            ? field.toGenericString()
            : ((Executable) member).toGenericString();
    return text.replace(member.getDeclaringClass().getName() + ".", "")
        .replaceAll("\\b(synchronized|native) |\\bjava\\.lang\\.(?=[A-Z])", "");
  }

  private static boolean isVisible(Class<?> type) {
    Class<?> outer = type.getEnclosingClass();
    return isVisible(type.getModifiers()) && (outer == null || isVisible(outer));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }
}
