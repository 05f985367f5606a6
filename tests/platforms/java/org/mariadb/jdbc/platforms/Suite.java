package org.mariadb.jdbc.platforms;

import static org.junit.platform.engine.discovery.ClassNameFilter.includeClassNamePatterns;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClasspathRoots;
import static org.junit.platform.launcher.EngineFilter.includeEngines;
import static org.junit.platform.launcher.TagFilter.excludeTags;

import java.io.File;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;
import org.mariadb.jdbc.testing.InOwnJvm;

/** Runs the test classes whose simple names match a regex, all in this JVM. */
@NullMarked
public final class Suite {
  private Suite() {}

  public static void main(String[] arguments) {
    PostDiscoveryFilter inThisJvm = test -> FilterResult.includedIf(!needsOwnJvm(test));
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(selectClasspathRoots(classFolders()))
                .filters(includeClassNamePatterns(".*\\.(" + arguments[0] + ")"))
                .filters(includeEngines("junit-jupiter"), excludeTags("soak"), inThisJvm)
                .build(),
            listener);

    TestExecutionSummary summary = listener.getSummary();
    long passed = summary.getTestsSucceededCount();
    // A test that was skipped or never started has shown nothing, so it is a failure too.
    long failed = summary.getTestsFoundCount() - passed + summary.getContainersFailedCount();
    summary.printFailuresTo(new PrintWriter(System.err, true, Charset.defaultCharset()), 20);
    System.out.println(passed + " passed, " + failed + " failed");
    System.exit(passed > 0 && failed == 0 ? 0 : 1);
  }

  private static Set<Path> classFolders() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .map(Path::of)
        .filter(Files::isDirectory)
        .collect(Collectors.toSet());
  }

  /** Such a test would escape the emulator, and most of them use tools that only Linux has. */
  private static boolean needsOwnJvm(TestDescriptor test) {
    return test.getSource().orElse(null) instanceof MethodSource source
        && source.getJavaMethod().isAnnotationPresent(InOwnJvm.class);
  }
}
