package org.queuecast.solver;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A few levels that stand for all lengths of a queue, closest together near empty and full.
 *
 * <p>A walk on the grid takes its rates from a drift and a tail exponent θ. They are set so that
 * both the drift and the martingale exp(−θx) are exact, which keeps the mean fill time and the
 * geometric tail at any spacing. With every length on the grid, and θ = ln(λ/μ), they are λ and μ.
 */
public final class LevelGrid {
  private static final double STEEPEST = 40;

  /** Traffic with no variance at all would give the walk no finite rates. */
  public static final double LEAST_BURST = 0.02;

  private final int[] lengths;

  /** Creates a grid of at most so many steps from 0 to the buffer. */
  public LevelGrid(int buffer, int steps) {
    lengths = spaced(buffer, steps);
  }

  /** Returns lengths from 0 to the buffer, with steps of one packet at both ends. */
  public static int[] spaced(int buffer, int steps) {
    if (buffer <= steps) {
      return IntStream.rangeClosed(0, buffer).toArray();
    }
    int[] lengths = new int[steps + 1];
    for (int k = 1; k <= steps; k++) {
      double u = Math.max(0, Math.min(1, (k - 1.0) / (steps - 2)));
      lengths[k] = k + (int) Math.round((buffer - steps) * u * u * (3 - 2 * u));
    }
    return lengths;
  }

  /** Returns the number of levels. */
  public int levels() {
    return lengths.length;
  }

  /** Returns the queue length that a level stands for. */
  public int length(int level) {
    return lengths[level];
  }

  /**
   * Returns the place of a queue length among the levels: a level, plus a fraction of the next
   * step.
   */
  public double place(double length) {
    int level = 0;
    while (level < lengths.length - 2 && lengths[level + 1] <= length) {
      level++;
    }
    return level + Math.max(0, Math.min(1 - 1e-12, (length - lengths[level]) / step(level)));
  }

  /**
   * Writes one phase's rates at one level, for a queue that is M/M/1 in bursts of a given size.
   * Empty and full keep the true arrival and service rates, so the link idles for the right share
   * of time.
   */
  public void fill(
      LevelRates rates, int level, int phase, double load, double service, double burst) {
    // At loads of 0 and 1 the walk's rates exist only as limits.
    double rho = Math.abs(load - 1) < 1e-4 ? 1 - 1e-4 : Math.max(1e-12, load);
    double drift = (rho - 1) * service;
    double exponent = Math.log(rho) / Math.max(LEAST_BURST, burst);
    boolean inside = level > 0 && level < lengths.length - 1;
    int at = phase * rates.losing.length + phase;
    rates.up[at] =
        inside
            ? rate(step(level), step(level - 1), drift, exponent)
            : level == 0 ? rho * service : 0;
    rates.down[at] =
        inside ? rate(step(level - 1), step(level), -drift, -exponent) : level == 0 ? 0 : service;
  }

  /** Returns the chain with one phase whose load may depend on the level. */
  public LevelChain chain(IntToDoubleFunction load, double service) {
    return BirthDeath.chain(
        levels(), (rates, level) -> fill(rates, level, 0, load.applyAsDouble(level), service, 1));
  }

  private int step(int level) {
    return lengths[level + 1] - lengths[level];
  }

  private static double rate(int ahead, int behind, double drift, double exponent) {
    double theta =
        Math.copySign(Math.min(Math.abs(exponent), STEEPEST / Math.min(ahead, behind)), exponent);
    double against =
        -Math.expm1(Math.min(-theta * ahead, 600)) / Math.expm1(Math.min(theta * behind, 600));
    return Math.max(0, drift / (ahead - behind * against));
  }
}
