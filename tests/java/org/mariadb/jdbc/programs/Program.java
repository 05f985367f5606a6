package org.mariadb.jdbc.programs;

import java.util.List;
import java.util.stream.Collectors;

/** A sequence of JDBC calls, and what it runs on. */
record Program(Setup setup, List<Step> steps) {
  @Override
  public String toString() {
    return steps.stream()
        .map(Step::toString)
        .collect(Collectors.joining("\n  ", setup + "\n  ", ""));
  }
}
