package org.queuecast.agent.runtime.cluster;

import com.hazelcast.config.Config;
import com.hazelcast.config.JavaSerializationFilterConfig;
import com.hazelcast.config.JoinConfig;
import com.hazelcast.config.SerializationConfig;
import com.hazelcast.config.SerializerConfig;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastInstance;
import io.vertx.spi.cluster.hazelcast.ConfigUtil;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import org.queuecast.agent.input.HostPort;
import org.queuecast.agent.input.Log;

/** How Hazelcast is set up: one address, no discovery, and quick to notice a dead member. */
final class Grid {
  /** Models are large, and have one backup. */
  static final String MODELS = "models";

  /** Alert state is small, and is copied to every member. */
  static final String ALERTS = "alerts";

  private static final int MODEL_SECONDS = 7 * 86_400;

  private static final Map<String, Object> PROPERTIES =
      Map.ofEntries(
          Map.entry("phone.home.enabled", false),
          Map.entry("socket.bind.any", false),
          Map.entry("socket.client.bind.any", false),
          Map.entry("shutdownhook.enabled", false),
          Map.entry("heartbeat.interval.seconds", 1),
          Map.entry("max.no.heartbeat.seconds", 6),
          Map.entry("wait.seconds.before.join", 0),
          Map.entry("merge.first.run.delay.seconds", 10),
          Map.entry("merge.next.run.delay.seconds", 10),
          Map.entry("operation.call.timeout.millis", 10_000),
          // A write whose backup has just died waits this long.
          Map.entry("operation.backup.timeout.millis", 1000),
          Map.entry("graceful.shutdown.max.wait", 10));

  private Grid() {}

  /** Starts this member, and returns once it has joined the others or found none. */
  static HazelcastInstance join(List<HostPort> members, HostPort self) throws IOException {
    // Its own log is long and for its developers. Only its errors are passed on.
    System.getProperties().putIfAbsent("hazelcast.logging.type", "none");
    HazelcastInstance hazelcast = Hazelcast.newHazelcastInstance(config(members, self));
    hazelcast.getLoggingService().addLogListener(Level.SEVERE, event -> warn(event.getLogRecord()));
    return hazelcast;
  }

  private static void warn(LogRecord record) {
    Log.warn(
        "Hazelcast: "
            + record.getMessage()
            + Optional.ofNullable(record.getThrown())
                .map(thrown -> ": " + Log.cause(thrown))
                .orElse(""));
  }

  private static Config config(List<HostPort> members, HostPort self) throws IOException {
    Config config = ConfigUtil.loadConfig().setClusterName("queuecast");
    PROPERTIES.forEach((key, value) -> config.setProperty("hazelcast." + key, value.toString()));
    config.setProperty("hazelcast.local.localAddress", self.resolve().getHostAddress());
    config.getMemberAttributeConfig().setAttribute("__vertx.nodeId", UUID.randomUUID().toString());
    config.getMetricsConfig().setEnabled(false);
    config.getJetConfig().setEnabled(false);
    JoinConfig join =
        config
            .getNetworkConfig()
            .setPort(self.port())
            .setPortAutoIncrement(false)
            .setReuseAddress(true)
            .getJoin();
    join.getMulticastConfig().setEnabled(false);
    join.getAutoDetectionConfig().setEnabled(false);
    join.getTcpIpConfig()
        .setEnabled(true)
        .setMembers(members.stream().map(HostPort::toString).toList());
    config.setSerializationConfig(serialisation());
    config.getMapConfig(MODELS).setBackupCount(1).setTimeToLiveSeconds(MODEL_SECONDS);
    config.getReplicatedMapConfig(ALERTS).setAsyncFillup(false);
    return config;
  }

  /** Refuses all Java deserialisation, by a list that allows one name that no class has. */
  static SerializationConfig serialisation() {
    JavaSerializationFilterConfig none =
        new JavaSerializationFilterConfig().setDefaultsDisabled(true);
    none.getWhitelist().addClasses("none");
    return new SerializationConfig()
        .setJavaSerializationFilterConfig(none)
        .addSerializerConfig(
            new SerializerConfig().setTypeClass(Throwable.class).setImplementation(new Failures()));
  }
}
