package org.mariadb.jdbc.bench;

import static org.mariadb.jdbc.bench.Chart.format;
import static org.mariadb.jdbc.bench.Chart.text;

import java.util.SortedMap;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleBiFunction;

/** Draws heap and time against a value's size, under {@code direct} and on the bare driver. */
final class SizeChart {
  private static final String OURS = "#1f6feb";
  private static final String BARE = "#d9730d";
  private static final int WIDTH = 260;
  private static final int HEIGHT = 140;

  /** A logarithmic axis, with a line at {@code least} and at each {@code step} times that. */
  private record Axis(
      String name,
      double least,
      double step,
      int steps,
      DoubleFunction<String> label,
      ToDoubleBiFunction<Pair, Result> figure) {
    long heightOf(double value) {
      return Math.round(HEIGHT * Math.log(Math.max(value / least, 1)) / Math.log(step) / steps);
    }
  }

  private static final Axis HEAP =
      new Axis("heap allocated", Units.KIB, 16, 4, Units::size, Pair::bytesOf);
  private static final Axis TIME = new Axis("time", 10_000, 10, 5, Units::time, Pair::nanosOf);

  private SizeChart() {}

  static String draw(SortedMap<Long, Pair> storing, SortedMap<Long, Pair> loading) {
    return format(
            "<svg xmlns='http://www.w3.org/2000/svg' width='760' height='490' font-family='sans-serif' font-size='12' fill='#24292f'>")
        + format("<rect width='100%%' height='100%%' fill='white'/>")
        + format(
            "<text x='16' y='26' font-size='16' font-weight='bold'>One value, <tspan fill='%s'>under direct</tspan> and <tspan fill='%s'>on the bare driver</tspan></text>",
            OURS, BARE)
        + text(
            16,
            46,
            "start",
            "Connector/J with its default URL, and MariaDB on loopback. Logarithmic scales; lower is better.")
        + panel(70, 100, "Storing", HEAP, storing)
        + panel(450, 100, "Storing", TIME, storing)
        + panel(70, 315, "Loading", HEAP, loading)
        + panel(450, 315, "Loading", TIME, loading)
        + "</svg>\n";
  }

  private static String panel(
      int left, int top, String work, Axis axis, SortedMap<Long, Pair> pairs) {
    int bottom = top + HEIGHT;
    StringBuilder svg =
        new StringBuilder(
            format(
                "<text x='%d' y='%d' font-size='14' font-weight='bold'>%s: %s</text>",
                left, top - 18, work, axis.name));
    for (int line = 0; line <= axis.steps; line++) {
      double value = axis.least * Math.pow(axis.step, line);
      int y = (int) (bottom - axis.heightOf(value));
      svg.append(format("<path d='M%d %dh%d' stroke='#e4e7eb'/>", left, y, WIDTH));
      svg.append(text(left - 8, y + 4, "end", axis.label.apply(value)));
    }
    double span = Math.log((double) pairs.lastKey() / pairs.firstKey());
    StringBuilder ours = new StringBuilder();
    StringBuilder bare = new StringBuilder();
    pairs.forEach(
        (size, pair) -> {
          long x = left + Math.round(WIDTH * Math.log((double) size / pairs.firstKey()) / span);
          svg.append(text(x, bottom + 18, "middle", Units.size((double) size)));
          ours.append(
              x
                  + ","
                  + (bottom - axis.heightOf(axis.figure.applyAsDouble(pair, pair.ours())))
                  + " ");
          bare.append(
              x
                  + ","
                  + (bottom - axis.heightOf(axis.figure.applyAsDouble(pair, pair.peer())))
                  + " ");
        });
    return svg + line(bare, BARE) + line(ours, OURS);
  }

  private static String line(CharSequence points, String colour) {
    return format(
        "<polyline points='%s' fill='none' stroke='%s' stroke-width='2.5'/>", points, colour);
  }
}
