package org.queuecast.agent.source.server;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.queuecast.agent.source.Feed;
import org.queuecast.sample.Link;

/**
 * Reads a server from weeks ago up to now, a stretch at a time, and then stays with it. It never
 * moves on from a stretch that it could not read, so an outage loses nothing. One thread only.
 */
final class Follower {
  /** Samples that are older than this are the past: they are learnt from, and raise no alert. */
  static final double RECENT_SECONDS = 180;

  /** Every point is read that is newer than this. */
  static final double LIVE_SECONDS = 900;

  /** The past is read at this spacing. */
  static final double PAST_SPACING = 300;

  /** Points arrive late, so each look reaches this far back into what was read. */
  private static final double LATE_SECONDS = 120;

  /** A stretch should hold about this many points. */
  private static final double USUAL_POINTS = 300_000;

  private static final double LONGEST_STRETCH = 7 * 86_400;
  private static final double SHORTEST_STRETCH = 10;
  private static final double FIND_SECONDS = 60;

  /** A port without points for this long is gone. */
  private static final double GONE_SECONDS = 86_400;

  /** Starts watching a port whose samples are so many seconds apart, if it is wanted. */
  @FunctionalInterface
  interface Opener {
    Optional<Feed> open(String queue, Link link, double sampleSeconds);
  }

  private final ServerSource source;
  private final Opener opener;
  private final Map<String, Port> ports = new HashMap<>();
  private final Set<String> unwanted = new HashSet<>();

  private List<Server.Family> families = List.of();
  private double foundAt = Double.NEGATIVE_INFINITY;
  private double began = Double.NaN;
  private double readTo;
  private double now;
  private double stretch = 6 * 3600;
  private double mostStretch = LONGEST_STRETCH;

  Follower(ServerSource source, Opener opener) {
    this.source = source;
    this.opener = opener;
  }

  static List<Server.Family> families(ServerSource source) throws IOException {
    List<Server.Family> found = source.server().find(source.namings());
    if (found.isEmpty()) {
      throw new IOException(
          "answers, but has none of "
              + source.namings().stream().map(Naming::bytes).collect(Collectors.joining(", "))
              + ": name its counters under 'series'");
    }
    return found;
  }

  /** Reads one stretch, and returns whether more waits. */
  boolean step(double time) throws IOException {
    now = time;
    if (Math.abs(now - foundAt) > FIND_SECONDS) {
      families = families(source);
      foundAt = now;
    }
    if (Double.isNaN(began)) {
      start();
    }
    boolean old = readTo < now - LIVE_SECONDS - PAST_SPACING;
    double from = old ? readTo : Math.min(readTo, now - LATE_SECONDS);
    double to = old ? Math.min(from + stretch, now - LIVE_SECONDS) : now;
    Map<String, Batch> batches = new LinkedHashMap<>();
    // Points from a clock that is ahead of ours are new all the same.
    read(from, old ? to : to + LATE_SECONDS, old ? PAST_SPACING : 0, batches);
    batches.forEach(this::take);
    int points = batches.values().stream().mapToInt(Batch::points).sum();
    stretch =
        Math.min(
            mostStretch,
            Math.max(PAST_SPACING, stretch * Math.min(4, USUAL_POINTS / (points + 1))));
    readTo = to;
    if (!old) {
      ports.values().forEach(Port::caughtUp);
      ports
          .values()
          .removeIf(
              port ->
                  port.closeIfSilentSince(now - Math.max(GONE_SECONDS, source.pastSeconds() / 4)));
    }
    return old;
  }

  /**
   * Opens each port with the spacing of its newest points, and starts where the stored models end.
   */
  private void start() throws IOException {
    Map<String, Batch> newest = new LinkedHashMap<>();
    read(now - LIVE_SECONDS - PAST_SPACING, now, 0, newest);
    double from = now - Math.max(source.pastSeconds(), LIVE_SECONDS);
    double known = newest.isEmpty() ? from : now - LIVE_SECONDS;
    for (Map.Entry<String, Batch> entry : newest.entrySet()) {

      Optional<Port> port = port(entry.getKey(), entry.getValue());
      if (port.isPresent()) {
        known =
            Math.min(
                known,
                port.get().seenUntil() > from ? port.get().seenUntil() - 2 * PAST_SPACING : from);
      }
    }
    began = known;
    readTo = known;
  }

  /** Reads a stretch, in halves if the server will not give it whole. */
  private void read(double from, double to, double spacing, Map<String, Batch> into)
      throws IOException {
    for (Server.Family family : families) {
      read(family, from, to, spacing, into);
    }
  }

  private void read(
      Server.Family family, double from, double to, double spacing, Map<String, Batch> into)
      throws IOException {
    try {
      source
          .server()
          .read(
              family,
              from,
              to,
              spacing,
              (queue, field, time, value) -> {
                Port port = ports.get(queue);
                // A port that has two namings keeps the first that gave its bytes.
                if ((port == null || port.family.equals(family))
                    && (field == 0 || into.containsKey(queue))) {
                  into.computeIfAbsent(queue, name -> new Batch(family))
                      .add(family, field, time, value);
                }
              });
    } catch (Server.TooMuch e) {
      if (to - from <= Math.max(SHORTEST_STRETCH, spacing)) {
        throw e;
      }
      mostStretch =
          spacing > 0
              ? Math.max(PAST_SPACING, Math.min(mostStretch, (to - from) / 2))
              : mostStretch;
      read(family, from, (from + to) / 2, spacing, into);
      read(family, (from + to) / 2, to, spacing, into);
    }
  }

  private Optional<Port> port(String queue, Batch batch) {
    if (!ports.containsKey(queue) && !unwanted.contains(queue)) {
      double spacing = batch.spacing();
      if (Double.isNaN(spacing)
          && (batch.rows().isEmpty() || batch.rows().lastKey() > now - LATE_SECONDS)) {
        return Optional.empty();
      }
      double seconds = Double.isNaN(spacing) ? PAST_SPACING : spacing;
      opener
          .open(queue, batch.link(), seconds)
          .ifPresentOrElse(
              feed -> ports.put(queue, new Port(batch.family, feed, seconds)),
              () -> unwanted.add(queue));
    }
    return Optional.ofNullable(ports.get(queue));
  }

  private void take(String queue, Batch batch) {
    port(queue, batch).ifPresent(port -> port.take(batch, now));
  }

  /** Returns the share of the past that has been read. */
  double progress() {
    return Math.max(0, Math.min(1, (readTo - began) / (now - began)));
  }
}
