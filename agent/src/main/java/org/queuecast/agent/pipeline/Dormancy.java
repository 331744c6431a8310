package org.queuecast.agent.pipeline;

import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.queuecast.agent.pipeline.report.Codec;
import org.queuecast.agent.pipeline.report.Kind;
import org.queuecast.agent.pipeline.report.Report;
import org.queuecast.agent.sample.QueueId;
import org.queuecast.sample.Sample;

/**
 * A quiet queue while its model sleeps on disk. Its last forecasts stand, and its samples are kept
 * for the model to learn from when it wakes. That is at the first sample that the forecasts do not
 * cover, or else within half an hour.
 */
final class Dormancy {
  private static final double LONGEST_SECONDS = 1800;
  private static final int MOST_SAMPLES = 180;

  /**
   * A queue may sleep while no horizon expects more than this load and this chance of congestion.
   */
  private static final double QUIET_LOAD = 0.35;

  private static final double QUIET_CHANCE = 0.02;

  /**
   * It wakes at this load, or at this factor from the forecast, by more than this share of the
   * link.
   */
  private static final double WAKING_LOAD = 0.4;

  private static final double WAKING_FACTOR = 2;
  private static final double TRIFLING_LOAD = 0.02;

  /**
   * A sample is kept as its end, from the start of the sleep, and its length, packets, bytes,
   * queue, and whether drops were counted.
   */
  private static final int FIELDS = 6;

  /** The last report, with the slow series. */
  final Report state;

  private final double load;
  private final double bytesPerSecond;
  private final double until;
  private float[] samples = new float[0];
  private int filled;

  Dormancy(Report state) {
    this.state = state;
    load = state.get(Kind.FORECAST, "load");
    bytesPerSecond = state.get(Kind.FIT, "link_bps") / 8;
    // Queues that fall asleep together wake apart, each at its own point of the half hour.
    double phase =
        Math.floorMod(state.id().toString().hashCode() * 0x9e3779b9, 1 << 20)
            * LONGEST_SECONDS
            / (1 << 20);
    until = phase + LONGEST_SECONDS * Math.ceil((state.time() - phase) / LONGEST_SECONDS + 0.1);
  }

  /** Returns whether a queue in this state has nothing to fear. */
  static boolean safe(Report state) {
    return state.get(Kind.FIT, "link_known") > 0
        && state.get(Kind.FIT, "inferred") > 0
        && state.measured().get("load") < QUIET_LOAD
        && !(state.measured().get("dropped") > 0
            || state.measured().get("queue_packets") > 1
            || state.measured().get("incomplete") > 0)
        && state.all(Kind.FORECAST).stream()
            .allMatch(
                forecast ->
                    forecast.get("load_peak") < QUIET_LOAD
                        && forecast.get("congestion_probability") < QUIET_CHANCE);
  }

  /** Returns whether it has run its course by a time. */
  boolean over(double time) {
    return time > until || filled >= FIELDS * MOST_SAMPLES;
  }

  /** Keeps a sample, unless it should wake the model. */
  boolean keep(Sample sample) {
    double now = sample.offeredBytes() / sample.duration() / bytesPerSecond;
    boolean covered =
        now < WAKING_LOAD
            && now < WAKING_FACTOR * load + TRIFLING_LOAD
            && now > load / WAKING_FACTOR - TRIFLING_LOAD;
    boolean plain =
        sample.dropped() == 0
            && !sample.incomplete()
            && !(sample.queue() > 1)
            && Double.isNaN(sample.delay());
    if (!covered || !plain || over(sample.time()) || sample.time() < state.time()) {
      return false;
    }
    if (filled == samples.length) {
      samples = Arrays.copyOf(samples, filled + 8 * FIELDS);
    }
    samples[filled++] = (float) (sample.time() - state.time());
    samples[filled++] = (float) sample.duration();
    samples[filled++] = (float) sample.offeredPackets();
    samples[filled++] = (float) sample.offeredBytes();
    samples[filled++] = (float) sample.queue();
    samples[filled++] = sample.dropsCounted() ? 1 : 0;
    return true;
  }

  /** Hands on the samples that were kept. */
  void replay(Consumer<Sample> out) {
    Sample sample = new Sample();
    for (int at = 0; at < filled; at += FIELDS) {
      out.accept(
          sample
              .interval(state.time() + samples[at], samples[at + 1])
              .offered(samples[at + 2], samples[at + 3])
              .sent(samples[at + 2], samples[at + 3])
              .queue(samples[at + 4])
              .dropsCounted(samples[at + 5] > 0));
    }
  }

  byte[] encode() {
    byte[] series = Codec.encode(state.series());
    ByteBuffer out =
        ByteBuffer.allocate(Double.BYTES + Integer.BYTES + series.length + Float.BYTES * filled);
    out.putDouble(state.time())
        .putInt(series.length)
        .put(series)
        .asFloatBuffer()
        .put(samples, 0, filled);
    return out.array();
  }

  /** Returns a stored dormancy, unless it is damaged or long over. */
  static Optional<Dormancy> decode(QueueId id, byte[] stored, double now) {
    try {
      ByteBuffer in = ByteBuffer.wrap(stored);
      double time = in.getDouble();
      int length = in.getInt();
      byte[] series = new byte[Objects.checkIndex(length, stored.length)];
      in.get(series);
      Dormancy dormancy = new Dormancy(new Report(id, time, Codec.decode(series)));
      dormancy.filled = in.remaining() / Float.BYTES / FIELDS * FIELDS;
      dormancy.samples = new float[dormancy.filled];
      in.asFloatBuffer().get(dormancy.samples);
      return Optional.of(dormancy).filter(fresh -> Math.abs(now - time) < 4 * LONGEST_SECONDS);
    } catch (BufferUnderflowException | IndexOutOfBoundsException | UncheckedIOException e) {
      return Optional.empty();
    }
  }
}
