package org.queuecast.agent.pipeline.report;

import java.util.ArrayList;
import java.util.List;
import org.queuecast.agent.sample.Labels;
import org.queuecast.agent.sample.QueueId;

/**
 * A queue's present state: its newest report, with the newest scores, fit and outlook. Thread-safe.
 *
 * <p>A fleet has very many, and few are ever read. So they are kept encoded, in arrays that the
 * next report overwrites, and only what ranks the queue is at hand.
 */
public final class LatestReport {
  private static final int CHANCE = Kind.FORECAST.place("congestion_probability");
  private static final byte[] NONE = {};

  /** A link with no outlook comes after all that have one. */
  private static final double NO_OUTLOOK = 1e7;

  private final QueueId id;
  private Labels labels = Labels.NONE;
  private double time;
  private byte[] step = NONE;
  private byte[] fit = NONE;
  private byte[] outlook = NONE;
  private boolean ofBundle;
  private double risk;
  private double filling = NO_OUTLOOK;

  /** Starts with no report. */
  public LatestReport(QueueId id) {
    this.id = id;
  }

  /**
   * Takes a report. The slow series that it lacks stay as they were, and its curves are left out.
   */
  public synchronized void take(Report report) {
    List<Series> ofStep = new ArrayList<>(report.series().size());
    List<Series> ofFit = new ArrayList<>();
    double chances = 0;
    int horizons = 0;
    for (Series series : report.series()) {
      switch (series.kind()) {
        case QUEUE, RISK, FAILURE -> ofStep.add(series);
        case FORECAST -> {
          ofStep.add(series);
          chances += series.get(CHANCE);
          horizons++;
        }
        case OUTLOOK -> {
          outlook = Codec.encode(List.of(series), outlook);
          filling = Verdicts.fillingRank(series);
        }
        default -> {
          if (series.kind().ofFit()) {
            ofFit.add(series);
          }
        }
      }
    }
    time = report.time();
    ofBundle = report.first(Kind.FAILURE).isPresent();
    risk = chances / Math.max(1, horizons);
    byte[] encoded = Codec.encode(ofStep, step);
    // Storing even the same reference would make the collector look at this object.
    if (encoded.length != step.length) {
      step = encoded;
    }
    if (!ofFit.isEmpty()) {
      fit = Codec.encode(ofFit, fit);
    }
  }

  /** Returns whether it has taken a report. */
  public synchronized boolean present() {
    return step.length > 0;
  }

  /** Returns the state, with the labels. Measurements have all their digits, and the rest seven. */
  public synchronized Report report() {
    List<Series> all = Codec.decode(step);
    all.addAll(Codec.decode(fit));
    all.addAll(Codec.decode(outlook));
    all.addAll(Series.of(labels));
    return new Report(id, time, all);
  }

  /**
   * Returns the outlook, and for a bundle its series of a failure. That is far less work than the
   * whole state.
   */
  public synchronized Report outlook() {
    List<Series> all = Codec.decode(outlook);
    if (ofBundle) {
      all.addAll(report().all(Kind.FAILURE));
    }
    return new Report(id, time, all);
  }

  /** Returns the queue. */
  public QueueId id() {
    return id;
  }

  /** Sets the queue's labels. */
  public synchronized void label(Labels all) {
    labels = all;
  }

  /** Returns them. */
  public synchronized Labels labels() {
    return labels;
  }

  /** Returns the mean chance of congestion over the horizons, so that near ranks above far. */
  public synchronized double risk() {
    return risk;
  }

  /** Returns a key that sorts the links that fill soonest first. */
  public synchronized double filling() {
    return filling;
  }
}
