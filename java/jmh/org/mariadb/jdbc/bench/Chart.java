package org.mariadb.jdbc.bench;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Draws NativeBlob's speed against MariaDbBlob's as bars on a logarithmic axis. */
final class Chart {
  private static final int WIDTH = 760;
  private static final int TOP = 64;
  private static final int ROW = 26;
  private static final int LABEL_END = 280;
  private static final int PARITY = 460;
  private static final int DECADE = 80;

  record Bar(String label, double ratio) {}

  private Chart() {}

  static String draw(List<Bar> unsorted) {
    List<Bar> bars =
        unsorted.stream().sorted(Comparator.comparingDouble(Bar::ratio).reversed()).toList();
    int bottom = TOP + ROW * bars.size();
    StringBuilder svg = new StringBuilder();
    svg.append(
        format(
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d'"
                + " font-family='sans-serif' font-size='13' fill='#24292f'>",
            WIDTH, bottom + 34));
    svg.append(format("<rect width='100%%' height='100%%' fill='white'/>"));
    svg.append(
        format(
            "<text x='16' y='26' font-size='16' font-weight='bold'>NativeBlob's speed, as a"
                + " multiple of MariaDbBlob's</text>"));
    svg.append(
        format(
            "<text x='16' y='46' fill='#57606a'>Logarithmic scale. Left of 1×, MariaDbBlob is"
                + " faster.</text>"));
    for (int power = -2; power <= 3; power++) {
      int x = PARITY + power * DECADE;
      svg.append(
          format(
              "<path d='M%d %dV%d' stroke='%s'/>",
              x, TOP - 4, bottom, power == 0 ? "#57606a" : "#e4e7eb"));
      svg.append(text(x, bottom + 18, "middle", Units.number(Math.pow(10, power)) + "×"));
    }
    int y = TOP;
    for (Bar bar : bars) {
      long end = PARITY + Math.round(DECADE * Math.log10(bar.ratio()));
      String colour = bar.ratio() >= 1 ? "#1f6feb" : "#d9730d";
      svg.append(text(LABEL_END, y + 14, "end", bar.label()));
      svg.append(
          format(
              "<rect x='%d' y='%d' width='%d' height='18' fill='%s'/>",
              Math.min(end, PARITY), y, Math.abs(end - PARITY), colour));
      svg.append(text(Math.max(end, PARITY) + 6, y + 14, "start", Units.number(bar.ratio()) + "×"));
      y += ROW;
    }
    return svg + "</svg>\n";
  }

  static String text(long x, int y, String anchor, String text) {
    return format("<text x='%d' y='%d' text-anchor='%s'>%s</text>", x, y, anchor, text);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  static String format(String element, Object... values) {
    return String.format(Locale.ROOT, element, values) + "\n";
  }
}
