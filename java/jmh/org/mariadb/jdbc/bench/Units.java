package org.mariadb.jdbc.bench;

import java.math.BigDecimal;
import java.math.MathContext;

/** Writes figures to three significant digits. */
final class Units {
  static final int KIB = 1024;
  static final int MIB = 1024 * KIB;

  private Units() {}

  static String number(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  static String time(double nanos) {
    return scaled(nanos, 1000, "ns", "µs", "ms", "s");
  }

  static String size(double bytes) {
    return scaled(Math.rint(bytes), KIB, "B", "KiB", "MiB", "GiB");
  }

  private static String scaled(double value, int step, String... units) {
    int unit = 0;
    for (; value >= step && unit < units.length - 1; unit++) {
      value /= step;
    }
    return number(value) + " " + units[unit];
  }
}
