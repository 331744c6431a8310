package org.queuecast.agent.input;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.queuecast.sample.Buffer;

/** Parses rates, durations, sizes and shares as people write them. */
public final class Units {
  private static final Pattern QUANTITY =
      Pattern.compile("\\s*([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)\\s*(\\S*)\\s*");
  private static final Pattern RATE_UNIT =
      Pattern.compile("(?i)([kmgt]?)(?:bits?(?:/s(?:ec)?)?|(?-i:b)(?:ps|/s)?)?");
  private static final Pattern BYTE_UNIT = Pattern.compile("([kKmMgGtT]?)(i?)(?:B|b|bytes?)");
  private static final Map<String, Double> SECONDS =
      Map.of(
          "", 1.0, "us", 1e-6, "µs", 1e-6, "ms", 1e-3, "s", 1.0, "sec", 1.0, "m", 60.0, "min", 60.0,
          "h", 3600.0, "d", 86_400.0);

  private Units() {}

  private record Quantity(double number, String unit) {}

  private static Quantity split(String text, String expected) {
    Matcher matcher = QUANTITY.matcher(text);
    if (!matcher.matches()) {
      throw invalid(text, expected);
    }
    double number = Double.parseDouble(matcher.group(1));
    if (number < 0 || number > 1e18) {
      throw new BadInputException("'" + text + "' is out of range: give " + expected);
    }
    return new Quantity(number, matcher.group(2));
  }

  private static BadInputException invalid(String text, String expected) {
    return new BadInputException("'" + text + "' is not " + expected);
  }

  private static double prefix(String letter, double base) {
    return letter.isEmpty()
        ? 1
        : Math.pow(base, 1 + "kmgt".indexOf(letter.toLowerCase(Locale.ROOT)));
  }

  /** Parses bits per second: 20000000, 20M, 20Mbit, 1.5 Gbit/s. */
  public static double rate(String text) {
    String expected = "a rate from 1 bit/s to 100 Tbit/s, such as 20M or 1.5Gbit/s";
    Quantity quantity = split(text, expected);
    Matcher unit = RATE_UNIT.matcher(quantity.unit());
    double rate = unit.matches() ? quantity.number() * prefix(unit.group(1), 1000) : 0;
    if (rate < 1 || rate > 1e14) {
      throw invalid(text, expected);
    }
    return rate;
  }

  /** Parses seconds, which may be 0: 10, 100ms, 5m. */
  public static double secondsOrZero(String text) {
    String expected = "a duration such as 100ms, 10s or 5m";
    Quantity quantity = split(text, expected);
    Double unit =
        quantity.unit().equals("w") ? Double.valueOf(7 * 86_400) : SECONDS.get(quantity.unit());
    if (unit == null) {
      throw invalid(text, expected);
    }
    return BigDecimal.valueOf(quantity.number()).multiply(BigDecimal.valueOf(unit)).doubleValue();
  }

  /** Parses seconds above 0. */
  public static double seconds(String text) {
    double seconds = secondsOrZero(text);
    if (seconds < 1e-6 || seconds > 1e9) {
      throw invalid(text, "a duration from 1us to 10000d");
    }
    return seconds;
  }

  /** Parses bytes: 1500, 64KiB, 2GB. */
  public static double bytes(String text) {
    String expected = "a size above 0, such as 1500, 64KiB or 2GB";
    Quantity quantity = split(text, expected);
    Matcher unit = BYTE_UNIT.matcher(quantity.unit().isEmpty() ? "B" : quantity.unit());
    if (!unit.matches() || quantity.number() == 0) {
      throw invalid(text, expected);
    }
    return quantity.number() * prefix(unit.group(1), unit.group(2).isEmpty() ? 1000 : 1024);
  }

  /** Parses a buffer: packets, a size or a time. */
  public static Buffer buffer(String text) {
    String expected =
        "a buffer: 1 to 1000000 packets such as 100, a size such as 256KiB, or a time such as 50ms";
    Quantity quantity = split(text, expected);
    if (quantity.unit().matches("|p|pkts?|packets?")) {
      if (quantity.number() < 1 || quantity.number() > 1e6 || quantity.number() % 1 != 0) {
        throw invalid(text, expected);
      }
      return Buffer.packets(quantity.number());
    }
    if (quantity.unit().matches("[uµm]?s")) {
      return new Buffer(seconds(text), Buffer.Unit.SECONDS);
    }
    if (BYTE_UNIT.matcher(quantity.unit()).matches()) {
      return new Buffer(bytes(text), Buffer.Unit.BYTES);
    }
    throw invalid(text, expected);
  }

  /** Parses a share: 0.001 or 0.1%. */
  public static double share(String text) {
    String expected = "a share such as 0.001 or 0.1%";
    Quantity quantity = split(text, expected);
    double share = quantity.number() / (quantity.unit().equals("%") ? 100 : 1);
    if (!quantity.unit().matches("%?") || share > 1) {
      throw invalid(text, expected);
    }
    return share;
  }

  /** Parses a plain number, which may be negative. */
  public static double number(String text) {
    Matcher matcher = QUANTITY.matcher(text);
    if (!matcher.matches()
        || !matcher.group(2).isEmpty()
        || Double.isInfinite(Double.parseDouble(matcher.group(1)))) {
      throw invalid(text, "a number");
    }
    return Double.parseDouble(matcher.group(1));
  }
}
