package org.mariadb.jdbc.bench;

import java.util.stream.Stream;

/** A Markdown table. It prints each row as it gets it, since a run takes minutes. */
final class Table {
  private final StringBuilder markdown = new StringBuilder();

  Table(String... columns) {
    System.out.println();
    add(columns);
    add(Stream.of(columns).map(column -> "---").toArray(String[]::new));
  }

  void add(String... cells) {
    String line = "| " + String.join(" | ", cells) + " |\n";
    System.out.print(line);
    markdown.append(line);
  }

  @Override
  public String toString() {
    return markdown.toString();
  }
}
