package org.queuecast.agent.runtime.cluster;

import java.util.List;
import org.queuecast.agent.input.HostPort;
import org.queuecast.agent.input.Node;

/**
 * The cluster to join.
 *
 * @param members every member; none for no cluster
 */
public record ClusterSettings(List<HostPort> members) {
  /** The usual port. */
  public static final int PORT = 5701;

  /** Reads the config's {@code cluster}. */
  public static ClusterSettings read(Node node) {
    return new ClusterSettings(
        node.allow("members").get("members").items().stream()
            .map(member -> member.as(text -> HostPort.parse(text, PORT)))
            .toList());
  }
}
