package org.mariadb.jdbc.bench;

import static org.mariadb.jdbc.bench.Units.KIB;
import static org.mariadb.jdbc.bench.Units.MIB;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Draws NativeBlob's speed against MariaDbBlob's as bars on a logarithmic axis. */
final class Chart {
  private static final int WIDTH = 760;
  private static final int TOP = 64;
  private static final int ROW = 26;
  private static final int LABEL_END = 235;
  private static final int PARITY = 430;
  private static final int DECADE = 80;

  private record Bar(String label, double ratio) {}

  private Chart() {}

  static String draw(Measurements measurements) {
    Map<String, Case> works =
        Map.ofEntries(
            Map.entry("Append 4 MiB in 8 KiB pieces", Case.append("bySetBytes", 4 * MIB)),
            Map.entry("Search 1 MiB of random bytes", Case.search("position", MIB, Data.RANDOM)),
            Map.entry("Search 1 MiB of text", Case.search("position", MIB, Data.TEXT)),
            Map.entry("Search 1 KiB of text", Case.search("position", KIB, Data.TEXT)),
            Map.entry("hashCode, 1 MiB", Case.access("hash", MIB)),
            Map.entry("equals, 1 MiB", Case.access("compare", MIB)),
            Map.entry("Read 1 MiB byte by byte", Case.access("readByteByByte", MIB)),
            Map.entry("Read 1 MiB in 4 KiB pieces", Case.access("readPieces", MIB)),
            Map.entry("Overwrite 1 MiB", Case.access("overwrite", MIB)),
            Map.entry("getBytes, 1 MiB", Case.access("getBytes", MIB)),
            Map.entry("getBytes, 16 B", Case.access("getBytes", 16)),
            Map.entry("Create and free 1 KiB", Case.access("createAndFree", KIB)));
    List<Bar> bars = new ArrayList<>();
    works.forEach(
        (label, work) ->
            measurements
                .of(work.by(Contender.MARIADB))
                .flatMap(their -> measurements.of(work).map(our -> their.nanos() / our.nanos()))
                .ifPresent(ratio -> bars.add(new Bar(label, ratio))));
    bars.sort(Comparator.comparingDouble(Bar::ratio).reversed());
    return svg(bars);
  }

  private static String svg(List<Bar> bars) {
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

  private static String text(long x, int y, String anchor, String text) {
    return format("<text x='%d' y='%d' text-anchor='%s'>%s</text>", x, y, anchor, text);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private static String format(String element, Object... values) {
    return String.format(Locale.ROOT, element, values) + "\n";
  }
}
