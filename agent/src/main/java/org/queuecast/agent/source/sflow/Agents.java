package org.queuecast.agent.source.sflow;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.queuecast.agent.source.Feeds;

/** The agents that have been heard, up to a number, and their ports. One thread only. */
final class Agents {
  /** No switch has more, so more are made up. */
  private static final int MOST_PORTS = 2 * 8192;

  /** The interval that most agents are set to. */
  private static final double USUAL_SECONDS = 30;

  private final int most;
  private final Feeds feeds;
  private final Map<String, Map<String, SampledPort>> agents = new HashMap<>();

  Agents(int most, Feeds feeds) {
    this.most = most;
    this.feeds = feeds;
  }

  void take(Datagram.Counted counted, double arrival) {
    takeSide(counted, arrival);
    counted.inbound().ifPresent(side -> takeSide(side, arrival));
  }

  private void takeSide(Datagram.Counted counted, double arrival) {
    if (!agents.containsKey(counted.agent()) && agents.size() >= most) {
      feeds.note(
          "has heard more than " + most + " agents, and passes over the others: raise max_agents");
      return;
    }
    Map<String, SampledPort> ports =
        agents.computeIfAbsent(counted.agent(), agent -> new HashMap<>());
    SampledPort port = ports.get(counted.id());
    if (!feeds.heard(
        counted.agent(),
        port == null || Double.isNaN(port.spacing()) ? USUAL_SECONDS : port.spacing())) {
      ports.values().removeIf(each -> each.closeIfSilentSince(Double.POSITIVE_INFINITY));
    } else if (port != null) {
      port.take(
          counted,
          arrival,
          (own, link, seconds) ->
              feeds.wanted(own.id())
                  ? Optional.of(feeds.open(own.id(), link, seconds))
                  : Optional.empty());
    } else if (ports.size() < MOST_PORTS) {
      ports.put(counted.id(), new SampledPort(counted, arrival));
    }
  }

  /** Forgets the ports that were last heard before a time, and agents that have no others. */
  void forgetSilentSince(double time) {
    agents
        .values()
        .forEach(ports -> ports.values().removeIf(port -> port.closeIfSilentSince(time)));
    agents.values().removeIf(Map::isEmpty);
  }
}
