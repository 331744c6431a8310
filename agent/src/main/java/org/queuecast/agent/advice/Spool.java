package org.queuecast.agent.advice;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.queuecast.agent.sample.packet.FifoQueue;
import org.queuecast.plan.Performance;
import org.queuecast.plan.Setting;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;
import org.queuecast.traffic.Meter;

/**
 * A trace's packets in a temporary file, so that each answer can be checked by running them through
 * the proposed queue.
 */
public final class Spool implements AutoCloseable {
  private static final int RECORD = 13;

  /** Delays are counted in bins of this relative width, from a nanosecond up. */
  private static final double BIN = 0.02;

  @FunctionalInterface
  private interface Visitor {
    void accept(double seconds, int bytes, int dscp);
  }

  private final FileChannel file;
  private final ByteBuffer buffer = ByteBuffer.allocate(RECORD * 8192);
  private long packets;
  private double lastSeconds;

  /** Creates an empty spool. */
  public Spool() throws IOException {
    file =
        FileChannel.open(
            Files.createTempFile("queuecast", ".spool"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
  }

  /** Adds a packet's time, size and DSCP. */
  public void add(double seconds, int bytes, int dscp) {
    buffer.putDouble(seconds).putInt(bytes).put((byte) dscp);
    packets++;
    lastSeconds = seconds;
    if (!buffer.hasRemaining()) {
      drain();
    }
  }

  private void drain() {
    try {
      buffer.flip();
      while (buffer.hasRemaining()) {
        file.write(buffer);
      }
      buffer.clear();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void visit(Visitor visitor) {
    drain();
    try {
      for (long at = 0; at < packets * RECORD; buffer.compact()) {
        at += file.read(buffer, at);
        buffer.flip();
        while (buffer.remaining() >= RECORD) {
          visitor.accept(buffer.getDouble(), buffer.getInt(), buffer.get());
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Runs the packets through a queue. More load plays them faster. {@code classOf} gives a DSCP's
   * class in the setting.
   */
  Performance replay(Setting setting, Buffer limit, IntUnaryOperator classOf) {
    FifoQueue queue = new FifoQueue(new Link(setting.linkBitsPerSecond(), limit));
    SplittableRandom random = new SplittableRandom(1);
    double[] offered = new double[setting.classes().size()];
    double[] lost = new double[offered.length];
    long[] delays = new long[2000];
    double[] sums = new double[2];
    visit(
        (recorded, bytes, dscp) -> {
          double seconds = recorded / setting.loadFactor();
          int c = classOf.applyAsInt(dscp);
          double early = setting.classes().get(c).drop().probability(queue.drain(seconds));
          double leaves =
              early > 0 && random.nextDouble() < early ? Double.NaN : queue.offer(seconds, bytes);
          offered[c]++;
          if (Double.isNaN(leaves)) {
            lost[c]++;
          } else {
            sums[0] += leaves - seconds;
            sums[1] += bytes;
            delays[
                (int)
                    Math.max(
                        0,
                        Math.min(delays.length - 1, Math.log((leaves - seconds) * 1e9) / BIN))]++;
          }
        });
    double sent = (double) packets - Arrays.stream(lost).sum();
    int bin = 0;
    for (double below = (double) delays[0]; below < 0.99 * sent; below += (double) delays[bin]) {
      bin++;
    }
    double throughput =
        Math.min(
            setting.linkBitsPerSecond(),
            8 * sums[1] * setting.loadFactor() / Math.max(lastSeconds, 1e-9));
    return new Performance(
        Arrays.stream(lost).sum() / (double) packets,
        sums[0] / Math.max(1, sent),
        Math.exp((bin + 1) * BIN) / 1e9,
        throughput,
        IntStream.range(0, lost.length).mapToObj(c -> lost[c] / Math.max(1, offered[c])).toList());
  }

  /**
   * Returns the standard error of a drop-tail setting's loss ratio, from how its losses scatter
   * over stretches of so many seconds.
   */
  double lossError(Setting setting, double stretchSeconds) {
    FifoQueue queue =
        new FifoQueue(
            new Link(setting.linkBitsPerSecond(), Buffer.packets(setting.bufferPackets())));
    double[] lost = new double[(int) (lastSeconds / stretchSeconds) + 1];
    visit(
        (seconds, bytes, dscp) -> {
          queue.drain(seconds / setting.loadFactor());
          lost[(int) (seconds / stretchSeconds)] +=
              Double.isNaN(queue.offer(seconds / setting.loadFactor(), bytes)) ? 1 : 0;
        });
    return Math.sqrt(lost.length * StatUtils.variance(lost)) / (double) packets;
  }

  /** Returns the shares of packets that a meter marks green, yellow and red. */
  double[] colour(Meter meter) {
    double[] counts = new double[3];
    visit(
        (seconds, bytes, dscp) ->
            counts[
                switch (meter.mark(seconds, bytes)) {
                  case GREEN -> 0;
                  case YELLOW -> 1;
                  case RED -> 2;
                }]++);
    return Arrays.stream(counts).map(count -> count / (double) packets).toArray();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
