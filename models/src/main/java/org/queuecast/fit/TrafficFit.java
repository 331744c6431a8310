package org.queuecast.fit;

import static org.queuecast.fit.PhaseModel.MOST_PHASES;

import java.util.Arrays;
import org.queuecast.sample.Sample;

/**
 * Fits phases to a stream of samples in constant memory, and chooses how many.
 *
 * <p>Models with one phase, two, and so on run side by side. Each is scored on samples before it
 * learns from them, and the smallest that is not clearly beaten is chosen. A model that fails to
 * beat the next smaller one starts again as a split of it, which frees EM from local optima.
 */
public final class TrafficFit {

  private static final double POLL_SECONDS = 5;
  private static final double SCORE_MEMORY_SAMPLES = 4000;

  /**
   * The lead in log likelihood that one more phase must earn: a fixed part, and a part for each
   * sample.
   */
  private static final double MARGIN = 6;

  private static final double MARGIN_PER_SAMPLE = 0.0015;

  /** The excess of surprise, in nats, at which the traffic is taken to have changed its regime. */
  private static final double SURPRISE = 600;

  /**
   * Phases are told apart mostly by packets, which are less noisy than bytes, yet a change of size
   * alone shows.
   */
  private static final double BYTE_SHARE = 0.25;

  /** Polls are too few, and too blurred, to tell more phases apart. */
  private static final int MOST_POLLED_PHASES = 3;

  private PhaseModel[] models = {};
  private final double[] scores = new double[MOST_PHASES];
  private final double[] seededAt = new double[MOST_PHASES];
  private final double[] attempts = new double[MOST_PHASES];
  private final Block block = new Block();

  private double unitBytesPerSecond = Double.NaN;
  private double samples;
  private double scored;
  private double surprise;
  private int chosen;
  private int epoch;

  /** Creates a fit that has seen nothing. */
  public TrafficFit() {
    allow(MOST_POLLED_PHASES);
  }

  private void allow(int phases) {
    int before = models.length;
    models = Arrays.copyOf(models, Math.max(before, phases));
    for (int k = before; k < models.length; k++) {
      models[k] = new PhaseModel(k + 1);
      scores[k] = k > 0 ? scores[k - 1] : 0;
    }
  }

  /**
   * Takes a sample.
   *
   * @param fillBefore the share of the buffer in use at the sample's start
   * @param pinned the number of phases of a model that is in use and must keep its phases' meaning
   * @return whether the fit was updated
   */
  public boolean observe(Sample sample, LinkFit link, double fillBefore, int pinned) {
    if (models.length < MOST_PHASES
        && (sample.duration() < POLL_SECONDS || !Double.isNaN(sample.queue()))) {
      allow(MOST_PHASES);
    }
    for (int k = 0; k < models.length && !Double.isNaN(fillBefore); k++) {
      models[k].useAllZones();
    }
    double linkBytesPerSecond = link.bytesPerSecond();
    double change = linkBytesPerSecond / unitBytesPerSecond;
    if (!(change > 0.67 && change < 1.5)) {
      // The load bins have a new meaning.
      unitBytesPerSecond = linkBytesPerSecond;
      forget(0.02);
    }
    double work =
        BYTE_SHARE * sample.offeredBytes()
            + (1 - BYTE_SHARE) * sample.offeredPackets() * link.packetBytes();
    block.add(sample, work / (sample.duration() * unitBytesPerSecond), fillBefore);
    if (block.size < Math.min(Block.CAPACITY, 8 + samples / 4)) {
      return false;
    }
    learn();
    reseed(pinned);
    return true;
  }

  private void learn() {
    double keep = Math.exp(-block.size / Math.min(SCORE_MEMORY_SAMPLES, samples / 2 + 32));
    for (int k = 0; k < models.length; k++) {
      double score = models[k].learn(block);
      if (k == chosen && scored > 0) {
        surprise = Math.max(0, surprise + block.size * (scores[k] / scored - 0.7) - score);
      }
      scores[k] = keep * scores[k] + score;
    }
    scored = keep * scored + block.size;
    samples += block.size;
    block.size = 0;
    chosen = 0;
    for (int k = 1; k < models.length; k++) {
      if (scores[k] > scores[chosen] + MARGIN + (k - chosen) * MARGIN_PER_SAMPLE * scored) {
        chosen = k;
      }
    }
    if (surprise > SURPRISE) {
      forget(0.1);
    }
  }

  private void forget(double factor) {
    for (PhaseModel model : models) {
      for (int phase = 0; phase < model.phases; phase++) {
        model.scale(phase, factor);
      }
    }
    for (int k = 0; k < scores.length; k++) {
      scores[k] *= factor;
      seededAt[k] *= factor;
    }
    scored *= factor;
    samples *= factor;
    surprise = 0;
    epoch++;
  }

  private void reseed(int pinned) {
    for (int k = models.length - 1; k >= 1; k--) {
      boolean hadItsChance = samples - seededAt[k] > Math.min(samples / 4, 3000);
      if (hadItsChance && k != chosen && k + 1 != pinned && scores[k] < scores[k - 1] + MARGIN) {
        models[k].split(models[k - 1], (int) (attempts[k]++ % k));
        scores[k] = scores[k - 1];
        seededAt[k] = samples;
      }
    }
  }

  /** Returns the samples learnt from since the regime last changed. */
  public double samples() {
    return samples;
  }

  /** Returns a number that changes whenever the regime does. */
  public int epoch() {
    return epoch;
  }

  /**
   * Returns the chance of each phase in the newest sample, under the model of this size. The array
   * is reused.
   */
  public double[] belief(int phases) {
    return models[phases - 1].belief(block);
  }

  /** Returns the mean bytes a second over so many coming samples, from the phase belief, or NaN. */
  public double bytesPerSecondAhead(double coming) {
    return chosen == 0 ? Double.NaN : models[chosen].bytesPerSecondAhead(block, coming);
  }

  /** Returns a copy of the chosen model's parameters. */
  public Phases phases() {
    return new Phases(models[chosen]);
  }

  /** Saves or restores what was learnt. */
  public void visit(Snapshot snapshot) {
    // A model of an earlier release has all phases, and does not say so.
    allow(
        Math.min(
            MOST_PHASES,
            (int)
                Math.max(
                    snapshot.value("models", models.length),
                    snapshot.value("chosen", chosen) + 1)));
    for (PhaseModel model : models) {
      model.visit(snapshot.part("m" + model.phases));
    }
    snapshot.array("scores", scores);
    snapshot.array("seededAt", seededAt);
    snapshot.array("attempts", attempts);
    unitBytesPerSecond = snapshot.value("unit", unitBytesPerSecond);
    samples = snapshot.value("samples", samples);
    scored = snapshot.value("scored", scored);
    chosen = Math.min(models.length - 1, (int) snapshot.value("chosen", chosen));
  }
}
