package org.mariadb.jdbc.bench;

import java.util.stream.Stream;

/** A Markdown table. */
final class Table {
  private final StringBuilder markdown = new StringBuilder();

  Table(String... columns) {
    add(columns);
    add(Stream.of(columns).map(column -> "---").toArray(String[]::new));
  }

  void add(String... cells) {
    markdown.append("| ").append(String.join(" | ", cells)).append(" |\n");
  }

  boolean hasRows() {
    return markdown.toString().lines().count() > 2;
  }

  @Override
  public String toString() {
    return markdown.toString();
  }
}
