package org.queuecast.forecast;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.queuecast.fit.LinkFit;
import org.queuecast.fit.Snapshot;

/** What is remembered of a queue for weeks, which all its long horizons and its outlook share. */
final class LongTerm {
  /** A budget so small that any drop breaks it. */
  private static final double ANY_LOSS = 1e-6;

  /** The present load is a mean over at least this long. */
  private static final double LEVEL_SECONDS = 60;

  private static final double LONGEST_POLL_SECONDS = 3 * 3600;

  final Almanac almanac = new Almanac();
  final PastDays days = new PastDays(almanac);
  final Likeness likeness = new Likeness(days);
  final DailyLoads daily = new DailyLoads();

  /**
   * From a step's load to the chance that it is congested, and to the chance that it drops at all.
   */
  final Knee congestion = new Knee();

  final Knee loss = new Knee();

  private double time = Double.NaN;
  private double stepSeconds;
  private double level;
  private LoadForecaster.@Nullable Today today;

  /** Takes a step, and returns whether it can be learnt from. */
  boolean observe(Step step, LinkFit link, double allowedLoss) {
    // The mean over a gap in the polls would pass for flat days.
    boolean spansGap =
        step.seconds > LONGEST_POLL_SECONDS && stepSeconds > 0 && step.seconds > 4 * stepSeconds;
    time = step.end;
    today = null;
    if (spansGap) {
      stepSeconds *= 2;
      return false;
    }
    stepSeconds = step.seconds;
    level += (step.bitsPerSecond() - level) * Math.min(1, step.seconds / LEVEL_SECONDS);
    almanac.add(step);
    daily.add(step);
    days.advance(time);
    double load = step.bitsPerSecond() / (8 * link.bytesPerSecond());
    congestion.model(step.seconds, link.bufferPackets(), allowedLoss);
    loss.model(step.seconds, link.bufferPackets(), ANY_LOSS);
    // A guessed rate makes no share of the link.
    if (step.judged && link.rateKnown()) {
      congestion.observe(step.congested, step.seconds, load);
      loss.observe(step.dropped > 0, step.seconds, load);
    }
    return true;
  }

  /** Returns the end of the last step, or NaN. */
  double time() {
    return time;
  }

  double stepSeconds() {
    return stepSeconds;
  }

  /** Returns the present load, in bits a second. */
  double level() {
    return level;
  }

  /** Compares today with the past days, once a step, and only if a forecast asks. */
  LoadForecaster.Today today() {
    if (today == null) {
      likeness.advance(time);
      today = LoadForecaster.Today.of(this);
    }
    return today;
  }

  /**
   * Takes from another the times that this one does not know, and returns whether there were any.
   */
  boolean fillFrom(LongTerm other) {
    boolean filled = almanac.fillFrom(other.almanac) + daily.fillFrom(other.daily) > 0;
    if (filled && !(time >= other.time)) {
      time = other.time;
      stepSeconds = other.stepSeconds;
      level = other.level;
    }
    if (filled && other.congestion.evidence() > congestion.evidence()) {
      Copies.copy(other.congestion::visit, congestion::visit);
      Copies.copy(other.loss::visit, loss::visit);
    }
    today = null;
    return filled;
  }

  void visit(Snapshot snapshot) {
    almanac.visit(snapshot.part("almanac"));
    days.visit(snapshot.part("days"));
    daily.visit(snapshot.part("daily"));
    congestion.visit(snapshot.part("congestion"));
    loss.visit(snapshot.part("loss"));
    time = snapshot.value("time", time);
    stepSeconds = snapshot.value("stepSeconds", stepSeconds);
    level = snapshot.value("level", level);
  }

  Optional<LoadOutlook> outlook(LinkFit link, double full, double from) {
    return Double.isNaN(time)
        ? Optional.empty()
        : Optional.of(LoadOutlook.of(this, 8 * link.bytesPerSecond(), full, from));
  }
}
