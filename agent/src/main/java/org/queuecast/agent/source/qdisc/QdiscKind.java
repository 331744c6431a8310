package org.queuecast.agent.source.qdisc;

import org.queuecast.agent.input.HostPort;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Units;
import org.queuecast.agent.input.YamlFile;
import org.queuecast.agent.source.SourceKind;

/**
 * This machine's own queues, under the config key {@code local}. The default if there is no other
 * source.
 */
public final class QdiscKind implements SourceKind {
  private static final double USUAL_INTERVAL_SECONDS = 0.01;

  @Override
  public String keys() {
    return "local";
  }

  @Override
  public void read(Node root, Context config) {
    Node local = root.get("local");
    if (!local.isMap() && !local.flag(config.empty())) {
      return;
    }
    Node settings = local.isMap() ? local.allow("name interval") : YamlFile.parse("", "");
    double interval = settings.get("interval").as(Units::seconds, USUAL_INTERVAL_SECONDS);
    if (interval < 0.001 || interval > 1) {
      throw settings.get("interval").error("must be from 1ms to 1s");
    }
    config.add(local, new QdiscSource(SourceKind.name(settings, HostPort.ownName()), interval));
  }
}
