package org.queuecast.flow;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.queuecast.solver.Require;

/**
 * A link on which streaming flows have priority, and elastic flows share the rest through weighted
 * fair queues. Rates may have any one unit. Immutable.
 */
public final class DiffServ {
  /** Streaming rates are counted in whole thousandths of the unit. */
  private static final double RESOLUTION = 1000;

  /**
   * A class of flows that need a fixed rate, and are blocked if it is not free.
   *
   * @param erlangs flows arriving per second × their mean duration
   * @param rate each flow's rate
   */
  public record Streaming(double erlangs, double rate) {
    /** Checks the class. */
    public Streaming {
      Require.positive("arrivals × duration", erlangs);
      Require.that(
          Require.positive("rate", rate) >= 1 / RESOLUTION,
          "rate must be at least 0.001: use a smaller unit");
    }
  }

  /**
   * One weighted fair queue of elastic flows.
   *
   * @param load flows arriving per second × their mean size
   * @param peakRate the most that one flow can use
   * @param weight the queue's share; the weights sum to 1
   */
  public record Elastic(double load, double peakRate, double weight) {
    /** Checks the queue. */
    public Elastic {
      Require.positive("load", load);
      Require.positive("peak_rate", peakRate);
      Require.positive("weight", weight);
    }
  }

  /**
   * The link's performance at one capacity.
   *
   * @param instability the chance that some queue's share is below its load
   * @param throughput each elastic queue's mean rate for one flow
   * @param blocking each streaming class's share of flows refused
   */
  public record Performance(double instability, List<Double> throughput, List<Double> blocking) {}

  private final List<Streaming> streaming;
  private final List<Elastic> elastic;
  private final List<ErlangTable> tables;

  /** The largest rate that divides every streaming rate. */
  private final double unit;

  /** The weight of at least n units being in use by streaming flows, on an endless link. */
  private final double[] atLeast;

  private final double[] exactly;

  /** Creates the model. */
  public DiffServ(List<Streaming> streaming, List<Elastic> elastic) {
    Require.between("streaming: the number of classes", streaming.size(), 0, 64);
    Require.between("queues: their number", elastic.size(), 1, 64);
    Require.distribution("weight", elastic.stream().mapToDouble(Elastic::weight).toArray());
    this.streaming = List.copyOf(streaming);
    this.elastic = List.copyOf(elastic);
    tables =
        elastic.stream().map(queue -> new ErlangTable(queue.load() / queue.peakRate())).toList();
    unit =
        streaming.stream()
                .mapToLong(flows -> Math.round(flows.rate() * RESOLUTION))
                .reduce(ArithmeticUtils::gcd)
                .orElse((long) RESOLUTION)
            / RESOLUTION;
    exactly = occupancy();
    atLeast = new double[exactly.length + 1];
    for (int n = exactly.length - 1; n >= 0; n--) {
      atLeast[n] = atLeast[n + 1] + exactly[n];
    }
  }

  /** The Kaufman-Roberts recursion for A(n) of eq. 15, rescaled as it grows. */
  private double[] occupancy() {
    double deviation =
        Math.sqrt(
            streaming.stream()
                .mapToDouble(flows -> flows.erlangs() * flows.rate() * flows.rate())
                .sum());
    double widest = streaming.stream().mapToDouble(Streaming::rate).max().orElse(0);
    double size = (streamingLoad() + 12 * deviation + 30 * widest) / unit + 1;
    Require.solvable("the streaming load / the common divisor of the streaming rates", size, 2e7);
    int[] steps = streaming.stream().mapToInt(this::units).toArray();
    double[] weights = new double[(int) size];
    weights[0] = 1;
    int lowest = 0;
    for (int n = 1; n < weights.length; n++) {
      for (int j = 0; j < steps.length; j++) {
        if (n >= steps[j]) {
          weights[n] += streaming.get(j).erlangs() * steps[j] * weights[n - steps[j]] / n;
        }
      }
      if (weights[n] > 1e200) {
        for (int k = lowest; k <= n; k++) {
          weights[k] = weights[k] < 1e-100 ? 0 : weights[k] * 1e-200;
        }
        while (weights[lowest] == 0) {
          lowest++;
        }
      }
    }
    return weights;
  }

  private int units(Streaming flows) {
    return (int) Math.round(flows.rate() / unit);
  }

  private double streamingLoad() {
    return streaming.stream().mapToDouble(flows -> flows.erlangs() * flows.rate()).sum();
  }

  /** Returns the load of all classes together, which the capacity must exceed. */
  public double load() {
    return streamingLoad() + elastic.stream().mapToDouble(Elastic::load).sum();
  }

  /**
   * Returns ψ, the capacity that must be left for every elastic queue to be stable on its own
   * share.
   */
  public double psi() {
    return elastic.stream().mapToDouble(queue -> queue.load() / queue.weight()).max().orElseThrow();
  }

  /** Returns the chance that streaming flows use from {@code from} up to the whole capacity. */
  private double chance(double from, double capacity) {
    double beyond = weightFrom(Math.floor(capacity / unit + 1e-9) + 1);
    return (weightFrom(Math.ceil(from / unit - 1e-9)) - beyond) / (atLeast[0] - beyond);
  }

  private double weightFrom(double units) {
    return atLeast[(int) Math.max(0, Math.min(exactly.length, units))];
  }

  /** Solves the link at a capacity. */
  public Performance at(double capacity) {
    Require.that(
        Require.positive("capacity", capacity) > load(),
        "capacity must be above the total load of "
            + (float) load()
            + ": raise it, or lower the load");
    int top = (int) Math.min(exactly.length - 1, capacity / unit + 1e-9);
    double total = atLeast[0] - atLeast[top + 1];
    double[] throughput = new double[elastic.size()];
    for (int n = 0; n <= top; n++) {
      if (exactly[n] > 1e-18 * total) {
        addThroughput(capacity - n * unit, exactly[n] / total, throughput);
      }
    }
    List<Double> blocking =
        streaming.stream()
            .map(
                flows ->
                    chance(
                        (Math.floor(capacity / unit + 1e-9) - units(flows) + 1) * unit, capacity))
            .toList();
    return new Performance(
        chance(capacity - psi(), capacity), Arrays.stream(throughput).boxed().toList(), blocking);
  }

  /** Eq. 16 to 24, for one amount of capacity left by the streaming flows. */
  private void addThroughput(double left, double chance, double[] throughput) {
    double[] claims = new double[elastic.size()];
    double allClaims = 0;
    for (int m = 0; m < claims.length; m++) {
      Elastic queue = elastic.get(m);
      double share = queue.weight() * left;
      double idle =
          share > queue.load()
              ? tables.get(m).idle(share / queue.peakRate(), share / (share - queue.load()))
              : 0;
      claims[m] = queue.weight() * (1 - idle);
      allClaims += claims[m];
    }
    for (int m = 0; m < claims.length; m++) {
      Elastic queue = elastic.get(m);
      double share = left * queue.weight() / (queue.weight() + allClaims - claims[m]);
      if (share > queue.load()) {
        double congested =
            tables.get(m).congested(share / queue.peakRate(), share / (share - queue.load()));
        throughput[m] += chance / (1 / queue.peakRate() + congested / (share - queue.load()));
      }
    }
  }

  /**
   * Returns the least capacity with at most this chance of instability, searched in the paper's
   * steps from load + 1.
   */
  public double leastCapacity(double instability) {
    Require.that(instability > 0 && instability < 1, "instability must be above 0 and below 1");
    // Below ψ the link is unstable for certain, so the search can begin there.
    for (double step = Math.max(0, Math.floor((psi() - load() - 1) / unit)); ; step++) {
      double capacity = load() + 1 + step * unit;
      if (chance(capacity - psi(), capacity) <= instability) {
        return capacity;
      }
    }
  }
}
