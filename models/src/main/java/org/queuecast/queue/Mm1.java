package org.queuecast.queue;

import java.util.Locale;
import org.queuecast.solver.Require;

/**
 * The M/M/1 queue with an endless buffer (Wang and Huang, eq. 3 to 7).
 *
 * @param arrival packets offered per unit of time
 * @param service packets that a busy link sends per unit of time
 */
public record Mm1(double arrival, double service) {
  /** A performance measure that, with one of the two rates, fixes the other. */
  public enum Measure {
    /** The share of time that the link is busy. */
    UTILISATION,
    /** The mean number of packets, counting the one in service. */
    MEAN_QUEUE,
    /** The mean number of packets that wait. */
    MEAN_WAITING,
    /** The mean time from arrival to departure. */
    MEAN_DELAY,
    /** The mean time from arrival to the start of service. */
    MEAN_WAIT
  }

  /** Checks that the queue is stable. */
  public Mm1 {
    Require.that(
        Require.positive("arrival", arrival) < Require.positive("service", service),
        "arrival must be below service, or the queue grows without end: lower arrival or raise"
            + " service");
  }

  /** Returns the queue with this arrival rate that has the given value of a measure. */
  public static Mm1 withArrival(double arrival, Measure measure, double value) {
    Require.positive("arrival", arrival);
    Require.positive(measure.name().toLowerCase(Locale.ROOT), value);
    // Little's law turns a time into a number of packets.
    double utilisation =
        switch (measure) {
          case MEAN_DELAY -> utilisation(Measure.MEAN_QUEUE, arrival * value);
          case MEAN_WAIT -> utilisation(Measure.MEAN_WAITING, arrival * value);
          default -> utilisation(measure, value);
        };
    return new Mm1(arrival, arrival / utilisation);
  }

  /** Returns the queue with this service rate that has the given value of a measure. */
  public static Mm1 withService(double service, Measure measure, double value) {
    Require.positive("service", service);
    Require.positive(measure.name().toLowerCase(Locale.ROOT), value);
    Require.that(
        measure != Measure.MEAN_DELAY || value * service > 1,
        "mean_delay must be above one service time, " + 1 / service);
    double utilisation =
        switch (measure) {
          case MEAN_DELAY -> 1 - 1 / (service * value);
          case MEAN_WAIT -> utilisation(Measure.MEAN_QUEUE, service * value);
          default -> utilisation(measure, value);
        };
    return new Mm1(service * utilisation, service);
  }

  private static double utilisation(Measure measure, double value) {
    Require.that(measure != Measure.UTILISATION || value < 1, "utilisation must be below 1");
    return switch (measure) {
      case MEAN_QUEUE -> value / (1 + value);
      case MEAN_WAITING -> 2 / (1 + Math.sqrt(1 + 4 / value));
      default -> value;
    };
  }

  /** Returns the value of a measure. */
  public double get(Measure measure) {
    double rho = arrival / service;
    return switch (measure) {
      case UTILISATION -> rho;
      case MEAN_QUEUE -> rho / (1 - rho);
      case MEAN_WAITING -> rho * rho / (1 - rho);
      case MEAN_DELAY -> 1 / (service - arrival);
      case MEAN_WAIT -> rho / (service - arrival);
    };
  }

  /** Returns the share of time with this many packets, counting the one in service. */
  public double probability(int queue) {
    return (1 - arrival / service)
        * Math.pow(arrival / service, Require.nonNegative("queue", queue));
  }
}
