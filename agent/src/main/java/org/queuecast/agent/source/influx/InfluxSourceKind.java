package org.queuecast.agent.source.influx;

import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Secret;
import org.queuecast.agent.source.SourceKind;
import org.queuecast.agent.source.server.ServerSource;

/** InfluxDB servers that hold counters, under the config key {@code influx_sources}. */
public final class InfluxSourceKind implements SourceKind {
  @Override
  public String keys() {
    return "influx_sources";
  }

  @Override
  public void read(Node root, Context config) {
    for (Node node : root.get("influx_sources").items()) {
      String bucket = node.get("bucket").text("");
      config.add(
          node,
          ServerSource.read(
              node,
              config,
              "influx",
              " bucket",
              Secret.fromEnvironment("INFLUX_TOKEN", config.folder()),
              http -> new InfluxQl(http, bucket)));
    }
  }
}
