package org.queuecast.fit;

/**
 * Finds traffic that repeats, such as video segments or a job that runs every minute.
 *
 * <p>It keeps the recent past in equal slots, less its moving average, and the autocorrelation at
 * each lag. The echo at a future time sums the past at every lag whose correlation stands out from
 * noise, so several periods and their harmonics need no special care.
 */
public final class Rhythm {
  private static final int SLOTS = 256;
  private static final int SHORTEST_LAG = 2;

  /** Fill varies about half as much as the root of the load, so its products are weighted up. */
  private static final float FILL_WEIGHT = 4;

  private static final double AVERAGE_SLOTS = 20;
  private static final double MEMORY_SLOTS = 3000;

  /** The standard errors by which a correlation must stand out. */
  private static final double SIGNIFICANCE = 2.5;

  private final double slotSeconds;

  /** Newest first. */
  private final float[] loads = new float[SLOTS];

  private final float[] fills = new float[SLOTS];
  private final float[] products = new float[SLOTS];
  private final float[] kernel = new float[SLOTS];
  private double meanLoad;
  private double meanFill;
  private double count;
  private double loadSeconds;
  private double seconds;
  private double overrun;

  /** Creates a rhythm that sees periods from a few to a few hundred slots. */
  public Rhythm(double slotSeconds) {
    this.slotSeconds = slotSeconds;
  }

  /** Takes a sample's load, and the share of the buffer in use at its end. */
  public void observe(double duration, double load, double fill) {
    loadSeconds += load * duration;
    seconds += duration;
    if (seconds + overrun < slotSeconds - duration / 2) {
      return;
    }
    double root = Math.sqrt(loadSeconds / seconds);
    overrun = Math.min(slotSeconds / 2, seconds + overrun - slotSeconds);
    loadSeconds = 0;
    seconds = 0;
    meanLoad += (root - meanLoad) / Math.min(count + 1, AVERAGE_SLOTS) + 1e-12;
    meanFill += (fill - meanFill) / Math.min(count + 1, AVERAGE_SLOTS) + 1e-12;
    System.arraycopy(loads, 0, loads, 1, SLOTS - 1);
    System.arraycopy(fills, 0, fills, 1, SLOTS - 1);
    loads[0] = (float) (root - meanLoad);
    fills[0] = (float) (fill - meanFill);
    float keep = (float) (1 - 1 / MEMORY_SLOTS);
    float load0 = loads[0];
    float fill0 = FILL_WEIGHT * fills[0];
    for (int lag = 0; lag < SLOTS; lag++) {
      products[lag] = keep * products[lag] + load0 * loads[lag] + fill0 * fills[lag];
    }
    count = keep * count + 1;
    double noise = SIGNIFICANCE / Math.sqrt(count);
    double scale = 1 / (products[0] + 1e-9);
    for (int lag = SHORTEST_LAG; lag < SLOTS; lag++) {
      kernel[lag] = (float) Math.max(0, products[lag] * scale - noise);
    }
  }

  /** Returns how far above its average the echo puts the buffer's fill after a time. */
  public double fillAfter(double horizon) {
    return echo(fills, horizon);
  }

  /**
   * Returns how far above its average the echo puts the root of the load, from now until a time.
   */
  public double loadUntil(double horizon) {
    return horizon < 1.5 * slotSeconds
        ? echo(loads, horizon)
        : (echo(loads, horizon / 6) + echo(loads, horizon / 2) + echo(loads, 5 * horizon / 6)) / 3;
  }

  private double echo(float[] past, double horizon) {
    int ahead = (int) Math.min(SLOTS, Math.max(1, Math.round(horizon / slotSeconds)));
    double sum = 0;
    double weight = 0.1;
    for (int lag = Math.max(ahead, SHORTEST_LAG); lag < SLOTS; lag++) {
      sum += kernel[lag] * past[lag - ahead];
      weight += kernel[lag];
    }
    return sum / Math.sqrt(weight);
  }

  /** Saves or restores what was learnt. */
  public void visit(Snapshot snapshot) {
    snapshot.array("products", products);
    count = snapshot.value("count", count);
    meanLoad = snapshot.value("meanLoad", meanLoad);
    meanFill = snapshot.value("meanFill", meanFill);
  }
}
