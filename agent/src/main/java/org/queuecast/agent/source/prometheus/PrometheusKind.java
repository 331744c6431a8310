package org.queuecast.agent.source.prometheus;

import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Secret;
import org.queuecast.agent.source.SourceKind;
import org.queuecast.agent.source.server.ServerSource;

/** Prometheus servers, under the config key {@code prometheus}. */
public final class PrometheusKind implements SourceKind {
  @Override
  public String keys() {
    return "prometheus";
  }

  @Override
  public void read(Node root, Context config) {
    for (Node node : root.get("prometheus").items()) {
      String filter = node.get("filter").text("").strip().replaceAll("^\\{|}$", "");
      config.add(
          node,
          ServerSource.read(
              node,
              config,
              "prometheus",
              " filter",
              Secret.NONE,
              http -> new Prometheus(http, filter)));
    }
  }
}
