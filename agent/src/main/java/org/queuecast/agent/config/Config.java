package org.queuecast.agent.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.queuecast.agent.alert.Receiver;
import org.queuecast.agent.alert.Rule;
import org.queuecast.agent.history.Retention;
import org.queuecast.agent.influx.InfluxTarget;
import org.queuecast.agent.input.HostPort;
import org.queuecast.agent.input.Secret;
import org.queuecast.agent.source.Source;

/**
 * All that the agent is told.
 *
 * @param listen the page's address
 * @param token what a visitor must present, if anything
 * @param data the history's folder
 * @param retention how much history to keep
 * @param influx where to write, if anywhere
 * @param sources what to watch
 * @param queues the defaults, then the settings for matching queues
 * @param rules when to alert
 * @param receivers where to
 * @param members the cluster's members; none for no cluster
 * @param places for each source and receiver, by name, its file and line
 */
public record Config(
    HostPort listen,
    Secret token,
    Path data,
    Retention retention,
    Optional<InfluxTarget> influx,
    List<Source> sources,
    List<QueueSettings> queues,
    List<Rule> rules,
    List<Receiver> receivers,
    List<HostPort> members,
    Map<String, String> places) {
  /** The page's usual port. */
  public static final int PORT = 9470;

  /** The cluster's usual port. */
  public static final int CLUSTER_PORT = 5701;

  /** Returns this config with other sources, and with queue settings that come before its own. */
  public Config withSources(List<Source> others, List<QueueSettings> first) {
    return new Config(
        listen,
        token,
        data,
        retention,
        influx,
        others,
        Stream.concat(first.stream(), queues.stream()).toList(),
        rules,
        receivers,
        members,
        places);
  }
}
