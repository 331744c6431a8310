package org.queuecast.agent.source.sflow;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.HostPort;
import org.queuecast.agent.input.Json;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.source.Discovery;
import org.queuecast.agent.source.Probe;
import org.queuecast.agent.source.SourceKind;
import org.queuecast.agent.source.file.TraceFile;
import org.queuecast.agent.source.file.export.Archive;

/** The sFlow listener, under the config key {@code sflow}. */
public final class SflowKind implements SourceKind {
  private static final int PORT = 6343;
  private static final int USUAL_AGENTS = 1000;
  private static final List<String> LOOPBACK = List.of("127.0.0.0/8", "::1");

  @Override
  public String keys() {
    return "sflow";
  }

  @Override
  public void read(Node root, Context config) {
    Node node = root.get("sflow");
    if (!node.allow("listen allow max_agents").present()) {
      return;
    }
    node.get("allow").items().forEach(network -> network.as(SflowSource::rule));
    config.add(
        node,
        new SflowSource(
            node.get("listen")
                .as(text -> HostPort.parse(text, PORT), new HostPort("127.0.0.1", PORT)),
            node.get("allow").present()
                ? node.get("allow").items().stream().map(Node::text).toList()
                : LOOPBACK,
            node.get("max_agents").whole(1, 1_000_000, USUAL_AGENTS)));
  }

  /** Takes a capture of sFlow. */
  @Override
  public Optional<Discovery> discover(Probe probe) {
    if (!probe.target().matches(".*(/|\\.pcap(ng)?(\\.gz)?$).*")
        && !Files.isRegularFile(Path.of(probe.target()))) {
      return Optional.empty();
    }
    List<Datagram.Counted> ports =
        SflowCapture.of(
                new TraceFile(
                    Path.of(probe.target()), true, "", Archive.Choice.NONE, TraceFile.USUAL_MTU))
            .orElseThrow(
                () ->
                    new BadInputException(
                        probe.target()
                            + ": is not a capture that holds interface counters of sFlow version"
                            + " 5"))
            .ports();
    Set<String> senders = new TreeSet<>();
    ports.forEach(port -> senders.add(Json.write(port.agent())));
    List<String> lines =
        new ArrayList<>(
            List.of(
                "sflow:",
                "  listen: \"[::]:" + PORT + "\"",
                "  allow: ["
                    + String.join(", ", senders)
                    + "]    # the addresses that they send from"));
    ports.forEach(
        port ->
            lines.add(
                "# "
                    + port.id()
                    + ": "
                    + (port.speed() > 0 ? Words.rate((double) port.speed()) : "no speed")
                    + (port.up() ? "" : ", down")));
    return Optional.of(
        new Discovery(
            ports.stream()
                .map(
                    port ->
                        Json.object(
                            "index",
                            port.index(),
                            "name",
                            port.id(),
                            "speed",
                            port.speed(),
                            "agent",
                            port.agent(),
                            "up",
                            port.up()))
                .toList(),
            List.of(),
            lines));
  }
}
