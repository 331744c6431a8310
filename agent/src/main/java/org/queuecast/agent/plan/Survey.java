package org.queuecast.agent.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.queuecast.agent.packet.FlowSummary;
import org.queuecast.agent.packet.FlowTable;
import org.queuecast.agent.pipeline.Cadence;
import org.queuecast.agent.replay.Replay;
import org.queuecast.agent.replay.Totals;
import org.queuecast.agent.source.file.TraceFile;
import org.queuecast.forecast.Fit;
import org.queuecast.sample.Link;

/** Gathers the evidence of a trace in one pass. */
public final class Survey {
  private static final int MOST_FITS = 16;

  private final List<Fit> fits = new ArrayList<>();
  private final FlowTable flows = new FlowTable();
  private final Replay replay;
  private long reports;
  private long stride = 1;

  /** Reads a trace, and copies its packets, if it has any, to a spool. */
  public Survey(TraceFile file, Link link, Spool spool) {
    // Planning needs the fits and no forecasts, so nothing is solved.
    replay =
        new Replay(
            file, link, new Cadence(Double.NaN, List.of(1.0)), solve -> {}, report -> keepFit());
    replay.run(
        (seconds, packet) -> {
          flows.add(seconds, packet);
          spool.add(seconds, packet);
        });
  }

  /** Keeps fits at even spacing, which doubles whenever there are too many. */
  private void keepFit() {
    if (++reports % stride != 0) {
      return;
    }
    fits.add(requireNonNull(replay).pipeline().forecaster().fit());
    if (fits.size() == MOST_FITS) {
      for (int k = 0; k < MOST_FITS / 2; k++) {
        fits.remove(k);
      }
      stride *= 2;
    }
  }

  /** Returns whether the trace is of packets. */
  public boolean packets() {
    return replay.packets();
  }

  /** Returns the evidence. */
  public Evidence evidence() {
    Fit last = replay.pipeline().forecaster().fit();
    Totals totals = replay.totals();
    List<Fit> all = Stream.concat(fits.stream(), Stream.of(last)).toList();
    double buffer =
        replay.link().buffer().known()
            ? replay.link().buffer().inPackets(last.linkBitsPerSecond(), last.packetBytes())
            : last.bufferPackets();
    return new Evidence(
        all,
        replay.packets() ? flows.summary(totals.seconds()) : FlowSummary.NONE,
        replay.packets() ? replay.link().bitsPerSecond() : last.linkBitsPerSecond(),
        buffer,
        totals.bitsPerSecond(),
        totals.lossRatio(),
        totals.dropped());
  }
}
