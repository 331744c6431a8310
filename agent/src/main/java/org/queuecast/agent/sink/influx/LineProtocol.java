package org.queuecast.agent.sink.influx;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.List;
import java.util.regex.Pattern;
import org.queuecast.agent.pipeline.report.Kind;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.pipeline.report.Selection;
import org.queuecast.agent.pipeline.report.Series;

/** Writes reports as InfluxDB line protocol, with times in milliseconds. Every field is a float. */
public final class LineProtocol {
  private static final int LONGEST_TAG = 255;
  private static final int LINE_CHARS = 640;

  /** Line protocol has no way to write a backslash in front of a separator or at the end. */
  private static final Pattern UNWRITABLE_BACKSLASH = Pattern.compile("\\\\(?=[\\\\ ,=]|$)");

  private static final Pattern PLAIN = Pattern.compile("[\\w.:/-]{1," + LONGEST_TAG + "}");

  private LineProtocol() {}

  /** Adds a report's lines. */
  public static void append(Report report, Selection chosen, List<String> lines) {
    String queueTags = ",queue=" + tag(report.id().name()) + ",source=" + tag(report.id().source());
    for (Series series : report.series()) {
      Kind kind = series.kind();
      StringBuilder line = new StringBuilder(LINE_CHARS).append("queuecast_").append(kind.label());
      for (int k = 0; k < kind.tags().size(); k++) {
        line.append(',').append(kind.tags().get(k)).append('=').append(tag(series.tags().get(k)));
      }
      line.append(queueTags);
      char separator = ' ';
      for (int k = 0; k < kind.fields().size(); k++) {
        double value = series.get(k);
        if (!chosen.has(kind, k)
            || (kind == Kind.QUEUE ? !Double.isFinite(value) : !Float.isFinite((float) value))) {
          continue;
        }
        append(
            line.append(separator).append(kind.fields().get(k)).append('='),
            value,
            kind == Kind.QUEUE);
        separator = ',';
      }
      double time = about(report.time(), series);
      if (separator == ',') {
        lines.add(line.append(' ').append(Math.round(time * 1000)).toString());
      }
    }
  }

  /**
   * Writes a number with all its digits or a float's. Jackson's way to do so is several times
   * quicker than that of Java 17.
   */
  private static void append(StringBuilder line, double value, boolean exact) {
    if (value == (int) value) {
      line.append((int) value);
    } else {
      line.append(
          exact ? NumberOutput.toString(value, true) : NumberOutput.toString((float) value, true));
    }
  }

  /**
   * Returns the time that a series is about. That of a risk is the end of the time that it holds
   * for.
   */
  private static double about(double time, Series series) {
    return switch (series.kind()) {
      case FORECAST -> time + series.get("horizon_seconds");
      case RISK -> time + series.get("holds_seconds");
      // On the hour, so that a newer outlook takes an older one's place.
      case HOUR -> 3600 * Math.rint((time + series.get("ahead_seconds")) / 3600);
      default -> time;
    };
  }

  /**
   * Returns a tag's value. What cannot be written is replaced by a character that looks like it.
   */
  static String tag(String value) {
    if (PLAIN.matcher(value).matches()) {
      return value;
    }
    StringBuilder visible = new StringBuilder();
    value
        .codePoints()
        .limit(LONGEST_TAG)
        .forEach(c -> visible.appendCodePoint(c < ' ' ? 0x2400 + c : c));
    return value.isEmpty()
        ? "-"
        : UNWRITABLE_BACKSLASH.matcher(visible).replaceAll("⧵").replaceAll("[ ,=]", "\\\\$0");
  }
}
